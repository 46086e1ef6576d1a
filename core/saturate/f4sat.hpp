#pragma once

#include "saturate/problem.hpp"

namespace saturation {

enum class Search {
  linear,    ///< The paper's LinearizeColonIdeal.
  cheapest,  ///< For one polynomial, Rabinowitsch's trick up to a degree, which needs far fewer rows.
};

/// F4SAT: the reduced basis of the saturation by the product of some ideals, each given by generators without
/// leads. The ring's ordering must refine its degree.
Rows f4sat(Engine& engine, const Ring& ring, const Rows& generators, const std::vector<Rows>& ideals,
           Search search);

}  // namespace saturation
