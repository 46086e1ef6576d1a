#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

struct Verdict {
  /// The name of the test that proved saturation, if one did.
  std::optional<std::string> proof;
  /// After a failure, the degree at which the test points to a missing element, if it does.
  std::optional<Degree> missing_degree;
};

/// Tries to prove that an ideal, given by a minimal Groebner basis for a degree ordering, is saturated by the
/// ideal of `by`: it shows that one of its elements is no zero divisor. Random choices can make it fail,
/// never lie.
Verdict prove_saturated(Engine& engine, const Ring& ring, const Basis& basis, const Polynomials& by);

/// The same for many ideals at once, at little more than the cost of one. It needs coordinates that are
/// nearly generic.
std::vector<bool> prove_each_saturated(Engine& engine, const Ring& ring, const Polynomials& basis,
                                       std::vector<Polynomials> ideals);

}  // namespace saturation::core
