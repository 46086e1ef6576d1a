// The functions of numeric/field/planes.hpp for a large prime, but for the product.
#pragma once

#include "numeric/models/wide_field.hpp"
#include "saturation/error.hpp"

namespace saturation::core {

/// The sums of up to `most_lanes` elements in all planes.
template <std::size_t Limbs>
class PlaneBatch {
 public:
  using Wide = WideField<Limbs>;
  using Value = typename Wide::Element;

  PlaneBatch(const Kernels& kernels, const Wide& field, std::size_t count)
      : kernels_(kernels),
        field_(field),
        tables_(field.tables()),
        count_(count),
        lanes_(round_up(count, lane_step)) {}

  /// The residues are a product of the digits and their weights.
  void encode(const Value* values) {
    std::array<PlaneSum, Wide::most_digits * most_lanes> digits;
    std::array<ScaledRow, Wide::most_digits> rows;
    for (std::size_t digit = 0; digit < tables_.digits; ++digit) {
      PlaneSum* const lanes = &digits[digit * lanes_];
      rows[digit] = {&tables_.digit_weights[digit * planes()], lanes};
      const std::size_t limb = digit * Wide::digit_bits / 64;
      const unsigned shift = digit * Wide::digit_bits % 64;
      for (std::size_t i = 0; i < count_; ++i) {
        const mp_limb_t high = limb + 1 < Limbs ? values[i].limbs[limb + 1] << 1 << (63 - shift) : 0;
        lanes[i] = static_cast<PlaneSum>((values[i].limbs[limb] >> shift | high) % (1U << Wide::digit_bits));
      }
      std::fill(lanes + count_, lanes + lanes_, 0);
    }
    std::fill_n(sums_.begin(), planes() * lanes_, 0);
    kernels_.add_panel(tables_.planes.front(), {sums_.data(), lanes_, rows.data(), tables_.digits,
                                                tables_.plane_numbers.data(), 0, planes(), true});
    normalize();
  }

  /// Chinese remaindering modulo the prime: the sum of y M / q over the planes' primes q, less the multiple
  /// of M that the sum of the y / q shows. False if all are zero.
  bool decode(Value* values) {
    if (!normalize()) {
      std::fill_n(values, count_, 0);
      return false;
    }
    for (std::size_t plane = 0; plane < planes(); ++plane) {
      const PlaneSum inverse = tables_.inverses[plane];
      for (PlaneSum& sum : std::span(&sums_[plane * lanes_], lanes_)) sum *= inverse;
    }
    normalize();
    // The lanes are the inner loop, for the sake of vector instructions.
    std::array<std::uint32_t, (Wide::most_planes + 1) * most_lanes> factors;
    std::array<double, most_lanes> multiples;
    multiples.fill(1.0 / 16);
    for (std::size_t plane = 0; plane < planes(); ++plane) {
      const auto prime = static_cast<PlaneElement>(tables_.planes[plane].prime());
      const double reciprocal = tables_.planes[plane].reciprocal();
      for (std::size_t i = 0; i < lanes_; ++i) {
        const auto centred = static_cast<PlaneElement>(sums_[plane * lanes_ + i]);
        const PlaneElement residue = centred + (centred >> 31 & prime);
        multiples[i] += residue * reciprocal;
        factors[plane * most_lanes + i] = residue;
      }
    }
    bool is_any = false;
    for (std::size_t i = 0; i < count_; ++i) {
      factors[planes() * most_lanes + i] = static_cast<PlaneElement>(multiples[i]);
      values[i] = field_.combine_cofactors(&factors[i], most_lanes);
      is_any |= values[i] != 0;
    }
    return is_any;
  }

  template <class Stored>
  void load(const Stored* source, std::size_t stride) {
    for (std::size_t plane = 0; plane < planes(); ++plane)
      std::fill_n(std::copy_n(source + plane * stride, count_, &sums_[plane * lanes_]), lanes_ - count_, 0);
  }

  template <class Stored>
  void store(Stored* target, std::size_t stride) const {
    for (std::size_t plane = 0; plane < planes(); ++plane)
      std::copy_n(&sums_[plane * lanes_], count_, target + plane * stride);
  }

 private:
  [[nodiscard]] std::size_t planes() const { return tables_.planes.size(); }

  bool normalize() {
    bool is_any = false;
    for (std::size_t plane = 0; plane < planes(); ++plane)
      is_any |= kernels_.normalize(tables_.planes[plane], &sums_[plane * lanes_], lanes_, 1);
    return is_any;
  }

  const Kernels& kernels_;
  const Wide& field_;
  const typename Wide::Tables& tables_;
  std::size_t count_;
  std::size_t lanes_;
  std::array<PlaneSum, Wide::most_planes * most_lanes> sums_;
};

template <std::size_t Limbs>
bool clear_lanes(const Kernels& kernels, const WideField<Limbs>& field, PlaneSum* sums, std::size_t stride,
                 std::size_t count) {
  PlaneBatch batch(kernels, field, count);
  std::array<Natural<Limbs>, most_lanes> values;
  batch.load(sums, stride);
  if (!batch.decode(values.data())) return false;
  for (std::size_t i = 0; i < count; ++i) values[i] = field.negate(values[i]);
  batch.encode(values.data());
  batch.store(sums, stride);
  return true;
}

template <std::size_t Limbs, class Stored>
void read_lanes(const Kernels& kernels, const WideField<Limbs>& field, const Stored* sums, std::size_t stride,
                std::span<Natural<Limbs>> values) {
  for (std::size_t first = 0; first < values.size(); first += most_lanes) {
    PlaneBatch batch(kernels, field, std::min(most_lanes, values.size() - first));
    batch.load(sums + first, stride);
    batch.decode(&values[first]);
  }
}

template <std::size_t Limbs>
void spread(const Kernels& kernels, const WideField<Limbs>& field,
            std::span<const typename WideField<Limbs>::Element> values, PlaneElement* planes,
            std::size_t stride) {
  for (std::size_t first = 0; first < values.size(); first += most_lanes) {
    PlaneBatch batch(kernels, field, std::min(most_lanes, values.size() - first));
    batch.encode(&values[first]);
    batch.store(planes + first, stride);
  }
}

template <std::size_t Limbs>
void require_terms(const WideField<Limbs>& field, std::size_t terms) {
  if (terms > field.tables().most_terms)
    throw Error(Error::Kind::limit, "modulo this prime, a matrix may have " +
                                        std::to_string(field.tables().most_terms) +
                                        " rows at most; try another method");
}

}  // namespace saturation::core
