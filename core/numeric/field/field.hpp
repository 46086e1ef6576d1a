#pragma once

#include <cstdint>

#include <concepts>
#include <span>
#include "call/random.hpp"

namespace saturation::core {

/// An integer that stands for an element, where coefficients enter or leave this folder. One that leaves has
/// the least absolute value.
using Residue = std::int64_t;

/// What linear algebra asks of a prime field. Products are summed in an `Accumulator`, which is folded now
/// and then and reduced at the end. The kernels work on its planes.
template <class F, class Element = typename F::Element, class Accumulator = typename F::Accumulator>
concept PrimeField = std::regular<Element> && std::is_trivially_copyable_v<Element> &&
    requires(const F field, Element element, Accumulator sum, Random& source) {
  { Element{} == 0 } -> std::same_as<bool>;
  { field.add(element, element) } -> std::same_as<Element>;
  { field.negate(element) } -> std::same_as<Element>;
  { field.multiply(element, element) } -> std::same_as<Element>;
  { field.inverse(element) } -> std::same_as<Element>;
  { field.random(source) } -> std::same_as<Element>;
  { field.from(std::uint32_t{}) } -> std::same_as<Element>;
  { field.capped_prime() } -> std::same_as<std::uint32_t>;
  { field.fold(field.add_product(sum, element, element)) } -> std::same_as<Accumulator>;
  { field.reduce(sum) } -> std::same_as<Element>;
  { field.products_per_fold() } -> std::unsigned_integral;
};

/// The field with a prime number of elements, below 2^31.
class Field31 {
 public:
  /// A residue of least absolute value. Two of them multiply to at most 2^60, so sums of products fit 64
  /// bits.
  using Element = std::int32_t;
  using Accumulator = std::int64_t;

  explicit Field31(std::uint32_t prime);

  [[nodiscard]] std::uint32_t prime() const { return prime_; }
  /// Random elements are drawn from so many. It is the prime, unless that is beyond any degree.
  [[nodiscard]] std::uint32_t capped_prime() const { return prime_; }
  /// The fields in which the kernels do this one's work.
  [[nodiscard]] std::span<const Field31> planes() const { return {this, 1}; }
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

  /// Barrett's quotient is off by one at most.
  [[nodiscard]] Element reduce(Accumulator value) const {
    const auto quotient =
        static_cast<std::uint64_t>((static_cast<__int128_t>(value) * scaled_reciprocal_) >> 63);
    const auto rest = static_cast<Accumulator>(static_cast<std::uint64_t>(value) - quotient * prime_);
    return centre(rest - (rest >= prime_ ? prime_ : 0));
  }
  [[nodiscard]] static Accumulator add_product(Accumulator sum, Element left, Element right) {
    return sum + Accumulator{left} * right;
  }
  [[nodiscard]] Element from(std::uint32_t value) const { return reduce(value); }
  [[nodiscard]] Element read(const Residue* value) const { return reduce(*value); }
  /// A random element that is the same integer in all planes.
  Element random_word(Random& source) const { return random(source); }
  [[nodiscard]] Element negate(Element value) const { return prime_ == 2 ? value : -value; }
  /// The sum fits an element, so loops of these become vector instructions.
  [[nodiscard]] Element add(Element left, Element right) const {
    const Element sum = left + right;
    const auto prime = static_cast<Element>(prime_);
    return sum - (sum > largest() ? prime : 0) + (sum < smallest() ? prime : 0);
  }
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
  std::int64_t scaled_reciprocal_;  ///< 2^63 over the prime, rounded down.
  Element fold_factor_;
  std::uint32_t products_per_fold_;
};

static_assert(PrimeField<Field31>);

/// The model of the kernels and of traces. Only numeric/ names these types.
using Field = Field31;
using Element = Field::Element;
using Accumulator = Field::Accumulator;

/// Whether `Field` accepts this number.
bool is_field_size(std::uint64_t number);

}  // namespace saturation::core
