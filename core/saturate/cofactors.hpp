#pragma once

#include "f4/f4.hpp"
#include "saturate/tagged.hpp"

namespace saturation {

/// A matrix of polynomials without leads, row by row.
using PolynomialRows = std::vector<Rows>;

/// Writes polynomials in terms of given generators. Each generator has the top for its terms, and a tag that
/// follows it through F4.
class Cofactors {
 public:
  /// F4 stops after the degree `bound`, or once the meter is beyond `limit`.
  Cofactors(Engine& engine, const Ring& ring, const Rows& generators, Degree bound, double limit);

  /// A row for each generator, and a column for each polynomial that leaves no remainder: the negatives of
  /// its cofactors.
  PolynomialRows of(const Rows& polynomials);

 private:
  [[nodiscard]] Rows at_the_top(const Rows& rows) const;

  Engine& engine_;
  const Ring& ring_;
  std::size_t count_;
  Tagged tagged_;
  F4 f4_;
};

}  // namespace saturation
