#pragma once

#include "poly/slices.hpp"

namespace saturation {

/// A ring with monomials that divide no other of them, and that the ordering compares first: one at the top,
/// and below it descending tags of a given degree.
class Tagged {
 public:
  /// Their exponents then fit the narrowest monomials.
  static constexpr std::size_t most_tags = 127;

  Tagged(const Ring& ring, Degree degree)
      : first_(ring.variables()), ring_(ring.with_eliminated({0, degree, 0, 0})) {}

  [[nodiscard]] const Ring& ring() const { return ring_; }
  [[nodiscard]] std::vector<Index> variables() const { return {first_, first_ + 1, first_ + 2, first_ + 3}; }
  [[nodiscard]] std::vector<Word> top() const { return ring_.power(first_); }
  /// One of `count` tags.
  [[nodiscard]] std::vector<Word> tag(std::size_t number, std::size_t count) const {
    std::vector<Word> monomial = ring_.power(first_ + 1);
    ring_.set(monomial.data(), first_ + 2, count - number);
    ring_.set(monomial.data(), first_ + 3, number);
    return monomial;
  }
  /// The terms that have this tag, or the top.
  [[nodiscard]] Rows part(const Rows& rows, const std::vector<Word>& tag) const {
    return slices(rows, [&](const Word* monomial) { return ring_.divides(tag.data(), monomial); });
  }

 private:
  Index first_;
  Ring ring_;
};

}  // namespace saturation
