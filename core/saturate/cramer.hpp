// Elements of I : W by Cramer's rule. If generators of I are combinations of the k generators of W, each
// minor of order k of their cofactors multiplies W into I.
#pragma once

#include <optional>

#include "f4/engine.hpp"

namespace saturation {

struct Minors {
  Rows rows;  ///< Without leads.
  /// Whether every generator of I has cofactors, and not all of them in W. General cofactors are like that,
  /// and for a complete intersection W their minors give the saturation (Huneke and Ulrich).
  bool look_general = false;
};

/// The minors up to the degree `most`; none if they would take more work than `budget`. Nothing if they all
/// have a higher degree than `least`.
std::optional<Minors> minors_of_cofactors(Engine& engine, const Ring& ring, const Rows& ideal,
                                          const Rows& wider, Degree least, Degree most, double budget);

}  // namespace saturation
