#pragma once

#include "engine/direct_sum.hpp"
#include "groebner/f4.hpp"

namespace saturation::core {

/// A matrix of polynomials without leads, row by row.
using PolynomialMatrix = std::vector<Polynomials>;

/// Writes polynomials in terms of given generators. Each generator lies in the upper part of a direct sum,
/// and the unit of a lower copy follows it through F4 as its tag.
class Cofactors {
 public:
  /// F4 stops after the degree `bound`, or once the meter is beyond `limit`.
  Cofactors(Engine& engine, const Ring& ring, const Polynomials& generators, Degree bound, double limit);

  /// A row for each generator, and a column for each polynomial that leaves no remainder: the negatives of
  /// its cofactors.
  PolynomialMatrix of(const Polynomials& polynomials);

 private:
  Engine& engine_;
  const Ring& ring_;
  std::size_t count_;
  DirectSum tagged_;
  F4 f4_;
};

}  // namespace saturation::core
