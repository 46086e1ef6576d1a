// The functions of numeric/field/planes.hpp for a large prime.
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
    bool is_any = false;
    for (std::size_t i = 0; i < count_; ++i) {
      std::array<mp_limb_t, Wide::most_planes + 1> factors;
      double multiple = 1.0 / 16;
      double quotient = 0;
      for (std::size_t plane = 0; plane < planes(); ++plane) {
        const PlaneSum centred = sums_[plane * lanes_ + i];
        const PlaneSum residue = centred + (centred >> 63 & tables_.planes[plane].prime());
        multiple += static_cast<double>(residue) * tables_.planes[plane].reciprocal();
        quotient += static_cast<double>(residue) * tables_.shares[plane];
        factors[plane] = residue;
      }
      const auto whole = static_cast<PlaneSum>(multiple);
      factors[planes()] = whole;
      values[i] = field_.combine_cofactors(factors.data(),
                                           quotient + static_cast<double>(whole) * tables_.shares.back());
      is_any = is_any || values[i] != 0;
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

/// A column is written once all of it is read, as a product in place needs.
template <std::size_t Limbs>
void add_thin_product(const WideField<Limbs>& field, const ProductOf<Natural<Limbs>>& product) {
  std::vector<Natural<Limbs>> column(product.depth);
  for (std::size_t j = product.begin; j < product.end; ++j) {
    bool is_any = false;
    for (std::size_t k = 0; k < product.depth; ++k) is_any |= (column[k] = product.right[k][j]) != 0;
    for (std::size_t i = 0; is_any && i < product.height; ++i)
      product.target[i][j] = field.add_products(product.target[i][j], product.left[i], column);
  }
}

template <std::size_t Limbs>
void add_product_part(const Kernels& kernels, const WideField<Limbs>& field,
                      const ProductOf<Natural<Limbs>>& product) {
  constexpr std::size_t strip = 64;
  const std::size_t planes = field.planes().size();
  const std::size_t height = product.height;
  const std::size_t depth = product.depth;
  // Nanoseconds for each multiply-add: in limbs, and in planes with the conversions of the factors and of the
  // result.
  const auto size = static_cast<double>(field.tables().size);
  const double in_limbs = 0.6 * size * size + (Limbs == 1 ? 0.3 : 6);
  const double in_planes =
      static_cast<double>(planes) *
      (0.07 + 2.0 / static_cast<double>(height) + 2.0 / static_cast<double>(product.end - product.begin) +
       (2 + size) / static_cast<double>(depth));
  if (in_limbs < in_planes) return add_thin_product(field, product);

  require_terms(field, depth);
  std::vector<PlaneElement> left(planes * height * depth);
  std::vector<PlaneElement> right(planes * depth * strip);
  std::vector<PlaneElement> sums(planes * height * strip);
  for (std::size_t i = 0; i < height; ++i)
    spread(kernels, field, {product.left[i], depth}, &left[i * depth], height * depth);
  const auto rows_of = [](std::vector<PlaneElement>& values, std::size_t width) {
    std::vector<PlaneElement*> rows(values.size() / width);
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = &values[i * width];
    return rows;
  };
  const std::vector<PlaneElement*> left_rows = rows_of(left, depth);
  const std::vector<PlaneElement*> right_rows = rows_of(right, strip);
  const std::vector<PlaneElement*> sum_rows = rows_of(sums, strip);
  std::array<Natural<Limbs>, strip> values;
  for (std::size_t begin = product.begin; begin < product.end; begin += strip) {
    const std::size_t width = std::min(strip, product.end - begin);
    for (std::size_t k = 0; k < depth; ++k)
      spread(kernels, field, {product.right[k] + begin, width}, right_rows[k], depth * strip);
    std::ranges::fill(sums, 0);
    for (std::size_t plane = 0; plane < planes; ++plane)
      kernels.add_product(field.planes()[plane], {&sum_rows[plane * height], &left_rows[plane * height],
                                                  &right_rows[plane * depth], height, depth, 0, width});
    for (std::size_t i = 0; i < height; ++i) {
      read_lanes(kernels, field, sum_rows[i], height * strip, std::span(values).first(width));
      for (std::size_t j = 0; j < width; ++j)
        product.target[i][begin + j] = field.add(product.target[i][begin + j], values[j]);
    }
  }
}

}  // namespace saturation::core
