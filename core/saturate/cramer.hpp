// Elements of I : W by Cramer's rule. If generators of I are combinations of the k generators of W, each
// minor of order k of their cofactors multiplies W into I.
#pragma once

#include <optional>

#include "f4/engine.hpp"

namespace saturation {

struct Minors {
  Rows rows;  ///< Without leads.
  /// Whether all generators of I took part, and no further round applies. For general cofactors and a
  /// complete intersection W, the minors then give the saturation.
  bool look_general = false;
};

/// The minors up to the degree `most`, and those of a second round, which lie in I : W^2; none if they would
/// take more work than `budget`. Nothing if they all have a higher degree than `least`.
std::optional<Minors> minors_of_cofactors(Engine& engine, const Ring& ring, const Rows& ideal,
                                          const Rows& wider, Degree least, Degree most, double budget);

}  // namespace saturation
