// Matrix products modulo a large prime: in limbs, in digits or in planes, whichever is cheapest for their
// shape.
#pragma once

#include <numeric>

#include "numeric/models/wide_planes.hpp"

namespace saturation::core {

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

/// Modulo a prime of one limb, a product a b is a times the low half of b, plus 2^32 a times the high half.
/// The kernel multiplies the halves by the three digits of those residues, each in a lane. That is one
/// product more than in planes, and needs no conversions.
class DigitProduct {
 public:
  static constexpr std::size_t digits = 3;
  /// The sums of so many terms fit 63 bits.
  static constexpr std::size_t most_depth = 240;

  /// For the terms from `first` on.
  DigitProduct(const WideField<1>& field, const ProductOf<Natural<1>>& product, std::size_t first)
      : field_(field),
        product_(product),
        first_(first),
        halves_(2 * std::min(most_depth, product.depth - first)),
        multipliers_(divide_up(product.height, rows_at_once) * (halves_ + 1) * lanes) {
    for (std::size_t i = 0; i < product.height; ++i) {
      PlaneSum* const own = multipliers_of(i) + i % rows_at_once * digits;
      for (std::size_t half = 0; half < halves_; ++half) {
        const mp_limb_t factor = product.left[i][first + half / 2].limbs[0];
        const mp_limb_t value = half % 2 == 0 ? factor : field.reduce_short(__uint128_t{factor} << 32);
        for (std::size_t digit = 0; digit < digits; ++digit) {
          own[half * lanes + digit] =
              static_cast<PlaneSum>((value >> digit * digit_bits) % (1U << digit_bits));
          own[halves_ * lanes + digit] += own[half * lanes + digit] * offset;
        }
      }
    }
  }

  /// A strip is written once all of it is read, as a product in place needs.
  void add(const Kernels& kernels) {
    const std::size_t widest = std::min(strip, product_.end - product_.begin);
    std::vector<PlaneElement> right(halves_ * widest);
    std::vector<ScaledRow> rows(halves_);
    alignas(64) std::array<PlaneSum, strip * lanes> sums;
    std::array<std::uint32_t, strip> columns;
    std::iota(columns.begin(), columns.end(), 0);
    for (std::size_t begin = product_.begin; begin < product_.end; begin += strip) {
      const std::size_t width = std::min(strip, product_.end - begin);
      for (std::size_t half = 0; half < halves_; ++half) {
        const Natural<1>* const values = product_.right[first_ + half / 2] + begin;
        PlaneElement* const own = &right[half * widest];
        for (std::size_t j = 0; j < width; ++j)
          own[j] = static_cast<PlaneElement>((values[j].limbs[0] >> half % 2 * 32) - offset);
      }
      for (std::size_t top = 0; top < product_.height; top += rows_at_once) {
        const std::size_t height = std::min(rows_at_once, product_.height - top);
        const std::size_t used = round_up(height * digits, lane_step);
        const PlaneSum* const multipliers = multipliers_of(top);
        for (std::size_t half = 0; half < halves_; ++half)
          rows[half] = {&right[half * widest], multipliers + half * lanes};
        for (std::size_t j = 0; j < width; ++j)
          std::copy_n(multipliers + halves_ * lanes, lanes, &sums[j * used]);
        kernels.add_panel(field_.planes().front(),
                          {sums.data(), used, rows.data(), halves_, columns.data(), 0, width, true});
        for (std::size_t i = 0; i < height; ++i)
          add_sums(&sums[i * digits], used, {product_.target[top + i] + begin, width});
      }
    }
  }

 private:
  static constexpr unsigned digit_bits = 22;
  static constexpr std::size_t rows_at_once = lane_step;
  static constexpr std::size_t lanes = digits * rows_at_once;
  static constexpr std::size_t strip = 96;  ///< Its sums stay in the first-level cache.
  /// The kernel takes signed halves, so they are less by this. The sums start at what that takes away.
  static constexpr PlaneSum offset = PlaneSum{1} << 31;

  /// For this row and those beside it: the lanes of each half, and then those with which the sums start.
  PlaneSum* multipliers_of(std::size_t row) {
    return &multipliers_[row / rows_at_once * (halves_ + 1) * lanes];
  }

  void add_sums(const PlaneSum* sums, std::size_t stride, std::span<Natural<1>> targets) const {
    for (Natural<1>& target : targets) {
      __uint128_t whole = target.limbs[0];
      for (std::size_t digit = 0; digit < digits; ++digit)
        whole += __uint128_t{static_cast<mp_limb_t>(sums[digit])} << digit * digit_bits;
      target.limbs[0] = field_.reduce_short(whole);
      sums += stride;
    }
  }

  const WideField<1>& field_;
  const ProductOf<Natural<1>>& product_;
  std::size_t first_;
  std::size_t halves_;
  std::vector<PlaneSum> multipliers_;
};

template <std::size_t Limbs>
void add_product_in_planes(const Kernels& kernels, const WideField<Limbs>& field,
                           const ProductOf<Natural<Limbs>>& product) {
  constexpr std::size_t strip = 64;
  const std::size_t planes = field.planes().size();
  const std::size_t height = product.height;
  const std::size_t depth = product.depth;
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

/// The estimates are nanoseconds for each multiply-add, with the conversions of the factors and of the
/// result.
template <std::size_t Limbs>
void add_product_part(const Kernels& kernels, const WideField<Limbs>& field,
                      const ProductOf<Natural<Limbs>>& product) {
  const auto height = static_cast<double>(product.height);
  const auto depth = static_cast<double>(product.depth);
  const auto width = static_cast<double>(product.end - product.begin);
  if constexpr (Limbs == 1) {
    const auto lanes = static_cast<double>(round_up(DigitProduct::digits * product.height, lane_step));
    const double in_digits = (0.1 * lanes + 1) / height + (8 + 200 / (height * depth)) / width;
    if (in_digits > 0.9) return add_thin_product(field, product);
    for (std::size_t first = 0; first < product.depth; first += DigitProduct::most_depth)
      DigitProduct(field, product, first).add(kernels);
  } else {
    const auto size = static_cast<double>(field.tables().size);
    const double in_limbs = 0.6 * size * size + 6;
    const double in_planes =
        static_cast<double>(field.planes().size()) * (0.07 + 2 / height + 2 / width + (2 + size) / depth);
    in_limbs < in_planes ? add_thin_product(field, product) : add_product_in_planes(kernels, field, product);
  }
}

}  // namespace saturation::core
