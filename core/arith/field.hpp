#pragma once

#include <cstdint>

#include "call/random.hpp"

namespace saturation {

/// A residue of least absolute value. Two of them multiply to at most 2^60, so sums of products fit 64 bits.
using Element = std::int32_t;
using Accumulator = std::int64_t;

/// The field with a prime number of elements, below 2^31.
class Field {
 public:
  explicit Field(std::uint32_t prime);

  [[nodiscard]] std::uint32_t prime() const { return prime_; }
  [[nodiscard]] Element largest() const { return static_cast<Element>(prime_ / 2); }
  [[nodiscard]] Element smallest() const { return -static_cast<Element>((prime_ - 1) / 2); }
  [[nodiscard]] double reciprocal() const { return reciprocal_; }

  /// 2^32 as an element.
  [[nodiscard]] Element fold_factor() const { return fold_factor_; }
  /// How many products may be added to the sum of two folded values.
  [[nodiscard]] std::uint32_t products_per_fold() const { return products_per_fold_; }

  /// A congruent value of absolute value at most 2^31 |fold_factor| + 2^32.
  [[nodiscard]] Accumulator fold(Accumulator value) const {
    return (value >> 32) * fold_factor_ + (value & 0xffffffff);
  }

  [[nodiscard]] Element reduce(Accumulator value) const { return centre(value % prime_); }
  [[nodiscard]] Element negate(Element value) const { return prime_ == 2 ? value : -value; }
  [[nodiscard]] Element add(Element left, Element right) const { return centre(Accumulator{left} + right); }
  [[nodiscard]] Element multiply(Element left, Element right) const {
    return reduce(Accumulator{left} * right);
  }
  [[nodiscard]] Element power(Element base, std::uint64_t exponent) const;
  [[nodiscard]] Element inverse(Element value) const;
  [[nodiscard]] std::uint32_t residue(Element value) const { return value < 0 ? value + prime_ : value; }
  Element random(Random& source) const { return smallest() + static_cast<Element>(source.below(prime_)); }

 private:
  [[nodiscard]] Element centre(Accumulator value) const {
    value -= value > largest() ? prime_ : 0;
    value += value < smallest() ? prime_ : 0;
    return static_cast<Element>(value);
  }

  std::uint32_t prime_;
  double reciprocal_;
  Element fold_factor_;
  std::uint32_t products_per_fold_;
};

/// Whether `Field` accepts this number.
bool is_field_size(std::uint64_t number);

}  // namespace saturation
