#pragma once

#include "saturate/problem.hpp"

namespace saturation {

enum class Search {
  linear,    ///< The paper's LinearizeColonIdeal.
  cheapest,  ///< For one polynomial, Rabinowitsch's trick up to a degree, which needs far fewer rows.
};

/// Gets the reduced basis of a zero-dimensional ideal H inside the saturation, the ideal by which H remains
/// to be saturated, and the work spent so far. Returns whether it could do without the saturation's basis.
using Shortcut = std::function<bool(const Rows& basis, const Rows& by, double work)>;

/// F4SAT: the reduced basis of the saturation by the product of some ideals, each given by generators without
/// leads. The ring's ordering must refine its degree. If the shortcut succeeds, the result is the basis of H.
Rows f4sat(Engine& engine, const Ring& ring, const Rows& generators, const std::vector<Rows>& ideals,
           Search search, const Shortcut& shortcut = {});

}  // namespace saturation
