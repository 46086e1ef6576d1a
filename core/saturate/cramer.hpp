// Elements of I : W by Cramer's rule. If generators of I are combinations of the k generators of W, each
// minor of order k of their cofactors multiplies W into I.
#pragma once

#include <optional>

#include "saturate/cofactors.hpp"

namespace saturation {

/// A generator in the square of W has cofactors in W, and so has its minor with any k - 1 other columns. That
/// minor then gives a column for one more round, whose minors lie in I : W^2.
struct SecondRound {
  PolynomialRows general;  ///< The cofactors of the other generators.
  PolynomialRows second;   ///< The i-th column has the cofactors of the generator's i-th cofactor.
  Degree degree;           ///< Of the lowest minors, unless terms cancel.
};

struct Minors {
  Rows rows;  ///< Without leads.
  std::optional<SecondRound> second_round = std::nullopt;
  /// Whether all generators of I took part, and no round beyond the second applies. For general cofactors and
  /// a complete intersection W, the minors of both rounds then give the saturation.
  bool look_general = false;
};

/// The minors up to the degree `most`; none if they would take more work than `budget`. Nothing if they all
/// have a higher degree than `least`.
std::optional<Minors> minors_of_cofactors(Engine& engine, const Ring& ring, const Rows& ideal,
                                          const Rows& wider, Degree least, Degree most, double budget);

/// Without leads; none if they would take more work than `budget`.
Rows second_minors(Engine& engine, const Ring& ring, const SecondRound& round, double budget);

}  // namespace saturation
