#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <exception>
#include <vector>

#include "call/arena.hpp"

namespace saturation::core {

using Word = std::uint64_t;
using Exponent = std::uint32_t;
using Index = std::uint32_t;
constexpr Index no_index = ~Index{0};

/// An exponent has outgrown its field. The computation starts again with wider fields.
struct ExponentOverflow : std::exception {};

/// Monomials of equal size, one after another.
class MonomialList {
 public:
  explicit MonomialList(std::size_t words, std::size_t count = 0, const SharedArena& arena = nullptr)
      : words_(words), size_(count), data_(words * count, 0, arena) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t words() const { return words_; }
  const Word* operator[](std::size_t index) const { return data_.data() + index * words_; }
  Word* operator[](std::size_t index) { return data_.data() + index * words_; }

  /// The monomial must not lie in this list.
  void push_back(const Word* monomial) {
    if (data_.capacity() == 0) reserve(4);
    // A call to copy so few words would cost more than this loop.
    for (std::size_t i = 0; i < words_; ++i) data_.push_back(monomial[i]);
    ++size_;
  }
  /// Appends the monomial 1 and returns it for writing.
  Word* append() {
    data_.resize(data_.size() + words_, 0);
    return (*this)[size_++];
  }
  void resize(std::size_t count) {
    data_.resize(count * words_, 0);
    size_ = count;
  }
  /// The caller writes the new monomials.
  void resize_unset(std::size_t count) {
    data_.resize(count * words_);
    size_ = count;
  }
  void reserve(std::size_t count) { data_.reserve(count * words_); }
  bool operator==(const MonomialList&) const = default;

 private:
  std::size_t words_;
  std::size_t size_;
  LargeVector<Word> data_;
};

/// Arithmetic on monomials whose exponents are packed into fields of 8, 16 or 32 bits. The top bit of each
/// field stays clear; it catches carries and borrows, so that a word handles all its exponents at once.
class Monomials {
 public:
  Monomials(std::size_t variables, unsigned bits)
      : variables_(variables),
        bits_(bits),
        per_word_log_(std::countr_zero(64 / bits)),
        words_(std::max<std::size_t>(1, (variables * bits + 63) / 64)),
        field_((Word{1} << bits) - 1),
        guards_(~Word{0} / field_ << (bits - 1)) {}

  [[nodiscard]] std::size_t variables() const { return variables_; }
  [[nodiscard]] unsigned bits() const { return bits_; }
  [[nodiscard]] std::size_t words() const { return words_; }
  [[nodiscard]] Word guards() const { return guards_; }
  [[nodiscard]] MonomialList list(std::size_t count = 0) const { return MonomialList(words_, count); }
  [[nodiscard]] std::vector<Word> one() const { return std::vector<Word>(words_); }
  [[nodiscard]] std::vector<Word> power(std::size_t variable, std::uint64_t exponent = 1) const {
    std::vector<Word> monomial = one();
    set(monomial.data(), variable, exponent);
    return monomial;
  }

  [[nodiscard]] Exponent exponent(const Word* monomial, std::size_t variable) const {
    return (monomial[variable >> per_word_log_] >> shift(variable)) & field_;
  }
  void set(Word* monomial, std::size_t variable, std::uint64_t exponent) const {
    if (exponent > field_ / 2) throw ExponentOverflow();
    const std::size_t word = variable >> per_word_log_;
    monomial[word] = (monomial[word] & ~(field_ << shift(variable))) | exponent << shift(variable);
  }
  /// Calls `visit(variable, exponent)` for the exponents that are not zero, by increasing variable.
  template <class Visit>
  void for_each_exponent(const Word* monomial, const Visit& visit) const {
    for (std::size_t word = 0; word < words_; ++word) {
      for (Word rest = monomial[word]; rest != 0;) {
        const unsigned position = std::countr_zero(rest) & -bits_;
        visit((word << per_word_log_) + (position >> (6 - per_word_log_)),
              static_cast<Exponent>((rest >> position) & field_));
        rest &= ~(field_ << position);
      }
    }
  }

  /// The sum of the exponents times these factors. With few variables, visiting all is faster than branching.
  template <class Value>
  [[nodiscard]] Value dot(const Word* monomial, const Value* factors) const {
    constexpr std::size_t few = 20;
    if (variables_ > few) {
      Value sum = 0;
      for_each_exponent(
          monomial, [&](std::size_t variable, Exponent exponent) { sum += factors[variable] * exponent; });
      return sum;
    }
    return bits_ == 8    ? dot_of<std::uint8_t>(monomial, factors)
           : bits_ == 16 ? dot_of<std::uint16_t>(monomial, factors)
                         : dot_of<std::uint32_t>(monomial, factors);
  }

  [[nodiscard]] bool is_one(const Word* monomial) const {
    return std::all_of(monomial, monomial + words_, [](Word word) { return word == 0; });
  }
  [[nodiscard]] bool equal(const Word* left, const Word* right) const {
    for (std::size_t i = 0; i < words_; ++i) {
      if (left[i] != right[i]) return false;
    }
    return true;
  }
  [[nodiscard]] bool divides(const Word* divisor, const Word* multiple) const {
    for (std::size_t i = 0; i < words_; ++i) {
      if ((((multiple[i] | guards_) - divisor[i]) & guards_) != guards_) return false;
    }
    return true;
  }
  /// The guard bits of the fields that are not zero.
  [[nodiscard]] Word occupied(Word word) const { return (word + ~guards_) & guards_; }
  [[nodiscard]] bool coprime(const Word* left, const Word* right) const {
    for (std::size_t i = 0; i < words_; ++i) {
      if ((occupied(left[i]) & occupied(right[i])) != 0) return false;
    }
    return true;
  }
  [[nodiscard]] std::size_t count_variables(const Word* monomial) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < words_; ++i) count += std::popcount(occupied(monomial[i]));
    return count;
  }

  void multiply(const Word* left, const Word* right, Word* result) const {
    Word seen = 0;
    for (std::size_t i = 0; i < words_; ++i) seen |= result[i] = left[i] + right[i];
    if ((seen & guards_) != 0) throw ExponentOverflow();
  }
  void divide(const Word* multiple, const Word* divisor, Word* result) const {
    for (std::size_t i = 0; i < words_; ++i) result[i] = multiple[i] - divisor[i];
  }
  /// left / gcd(left, right), for one word.
  [[nodiscard]] Word excess(Word left, Word right) const {
    const Word difference = (left | guards_) - right;
    const Word not_negative = difference & guards_;
    return difference & (not_negative - (not_negative >> (bits_ - 1)));
  }
  void excess(const Word* left, const Word* right, Word* result) const {
    for (std::size_t i = 0; i < words_; ++i) result[i] = excess(left[i], right[i]);
  }
  void lcm(const Word* left, const Word* right, Word* result) const {
    for (std::size_t i = 0; i < words_; ++i) result[i] = right[i] + excess(left[i], right[i]);
  }
  void gcd(const Word* left, const Word* right, Word* result) const {
    for (std::size_t i = 0; i < words_; ++i) result[i] = left[i] - excess(left[i], right[i]);
  }
  [[nodiscard]] std::vector<Word> lcm(const MonomialList& monomials) const {
    std::vector<Word> result = one();
    for (std::size_t i = 0; i < monomials.size(); ++i) lcm(monomials[i], result.data(), result.data());
    return result;
  }
  /// The product of the monomial's variables.
  void radical(const Word* monomial, Word* result) const {
    for (std::size_t i = 0; i < words_; ++i) result[i] = occupied(monomial[i]) >> (bits_ - 1);
  }
  /// Copies a monomial of `source` to a result that starts as 1, leaving out the variables that are lacking
  /// here.
  void repack(const Monomials& source, const Word* monomial, Word* result) const {
    source.for_each_exponent(monomial, [&](std::size_t variable, Exponent exponent) {
      if (variable < variables_) set(result, variable, exponent);
    });
  }
  /// Names the c-th of `count` components of a free module by the exponents c and count - 1 - c of this
  /// variable and the next. Monomials of different components then never divide each other.
  void set_component(Word* monomial, std::size_t variable, std::size_t component, std::size_t count) const {
    set(monomial, variable, component);
    set(monomial, variable + 1, count - 1 - component);
  }

  /// The monomial with the largest possible exponent in these variables.
  [[nodiscard]] std::vector<Word> mask(const std::vector<Index>& variables) const {
    std::vector<Word> result = one();
    for (const Index variable : variables) set(result.data(), variable, field_ / 2);
    return result;
  }

 private:
  /// A load for each field is three times as fast as shifts.
  template <class Packed, class Value>
  [[nodiscard]] Value dot_of(const Word* monomial, const Value* factors) const {
    constexpr std::size_t mirror =
        std::endian::native == std::endian::little ? 0 : sizeof(Word) - sizeof(Packed);
    Value sum = 0;
    for (std::size_t variable = 0; variable < variables_; ++variable) {
      Packed exponent = 0;
      std::memcpy(&exponent,
                  reinterpret_cast<const char*>(monomial) + ((variable * sizeof exponent) ^ mirror),
                  sizeof exponent);
      sum += factors[variable] * exponent;
    }
    return sum;
  }

  [[nodiscard]] unsigned shift(std::size_t variable) const { return (variable * bits_) & 63; }

  std::size_t variables_;
  unsigned bits_;
  unsigned per_word_log_;
  std::size_t words_;
  Word field_;
  Word guards_;
};

}  // namespace saturation::core
