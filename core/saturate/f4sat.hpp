#pragma once

#include "saturate/problem.hpp"

namespace saturation {

enum class Search {
  linear,    ///< The paper's LinearizeColonIdeal.
  cheapest,  ///< For one polynomial, Rabinowitsch's trick up to a degree, which needs far fewer rows.
};

/// A way to do without the saturation's basis, given a zero-dimensional ideal H inside the saturation.
struct Shortcut {
  /// Gets the leads of H and the work spent so far.
  std::function<bool(const Divisors& leads, double work)> is_worthwhile;
  /// Gets the reduced basis of H and the ideal by which H remains to be saturated. Tried once at most.
  std::function<bool(const Rows& basis, const Rows& by)> succeeds;
};

/// F4SAT: the reduced basis of the saturation by the product of some ideals, each given by generators without
/// leads. The ring's ordering must refine its degree. If the shortcut succeeds, the result is the basis of H.
Rows f4sat(Engine& engine, const Ring& ring, const Rows& generators, const std::vector<Rows>& ideals,
           Search search, const Shortcut& shortcut = {});

}  // namespace saturation
