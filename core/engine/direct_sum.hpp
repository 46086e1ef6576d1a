#pragma once

#include <numeric>

#include "engine/slices.hpp"

namespace saturation::core {

/// A direct sum of copies of a ring, in an upper and a lower part. The ordering eliminates the upper part, so
/// that work on it carries the lower one along. One pair of further variables names the part, and one the
/// copy.
class DirectSum {
 public:
  /// Their exponents then fit the narrowest monomials.
  static constexpr std::size_t most_copies = 128;

  /// One upper copy and any lower ones, whose units have this degree. Each copy lies wholly above the later
  /// ones.
  static DirectSum with_lower_copies(const Ring& ring, Degree degree) {
    return {ring, ring.with_eliminated({0, degree, 0, 0})};
  }
  /// So many upper copies, which the ordering compares last, and a lower one whose unit has this degree.
  static DirectSum with_upper_copies(const Ring& ring, std::size_t count, Degree degree) {
    const Ring parts = ring.with_eliminated({0, degree});
    if (count == 1) return {ring, parts};
    Ordering ordering = parts.ordering();
    ordering.forms.push_back({{static_cast<Index>(parts.variables() + 1), 1}});
    Weights weights = parts.weights();
    weights.resize(weights.size() + 2);
    return {ring, ring.reordered(std::move(ordering), std::move(weights))};
  }

  [[nodiscard]] const Ring& ring() const { return sum_; }
  /// The variables that name parts and copies. The first is that of the upper part.
  [[nodiscard]] std::vector<Index> variables() const {
    std::vector<Index> all(sum_.variables() - base_.variables());
    std::iota(all.begin(), all.end(), base_.variables());
    return all;
  }
  /// The unit of one of `count` copies.
  [[nodiscard]] std::vector<Word> upper(std::size_t copy = 0, std::size_t count = 1) const {
    return unit(1, copy, count);
  }
  [[nodiscard]] std::vector<Word> lower(std::size_t copy = 0, std::size_t count = 1) const {
    return unit(0, copy, count);
  }
  [[nodiscard]] bool is_upper(const Word* monomial) const {
    return sum_.exponent(monomial, base_.variables()) != 0;
  }

  /// Polynomials of the ring, times a unit.
  [[nodiscard]] Polynomials placed(const Polynomials& polynomials, const std::vector<Word>& unit) const {
    return multiplied(sum_, transfer(base_, sum_, polynomials), unit.data());
  }
  /// The terms that have this unit, as polynomials of the ring. They must be neighbours in the ordering.
  [[nodiscard]] Polynomials part(const Polynomials& polynomials, const std::vector<Word>& unit) const {
    return transfer(sum_, base_, slices(polynomials, [&](const Word* monomial) {
                      return sum_.divides(unit.data(), monomial);
                    }));
  }

 private:
  DirectSum(Ring base, Ring sum) : base_(std::move(base)), sum_(std::move(sum)) {}

  [[nodiscard]] std::vector<Word> unit(std::size_t part, std::size_t copy, std::size_t count) const {
    std::vector<Word> monomial = sum_.one();
    sum_.set_component(monomial.data(), base_.variables(), part, 2);
    if (count > 1) sum_.set_component(monomial.data(), base_.variables() + 2, count - 1 - copy, count);
    return monomial;
  }

  Ring base_;
  Ring sum_;
};

}  // namespace saturation::core
