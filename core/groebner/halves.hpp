// The halves of a pair are the multiples of its two elements whose lead is the pair's lcm.
#pragma once

#include "engine/matrix_builder.hpp"
#include "groebner/pairs.hpp"

namespace saturation::core {

/// Few multipliers are distinct, so the halves are dealt out to those.
struct Halves {
  MonomialTable multipliers;
  std::vector<std::vector<Index>> elements;  ///< For each multiplier, by increasing lead.
};

/// The halves that a step must reduce, once each. Left out are the lcm's reducer, and those that form a pair
/// of smaller lcm with it (Buchberger's chain criterion).
Halves halves_of(Context& context, const Ring& ring, const std::vector<Pairs::Pair>& pairs,
                 const Polynomials& elements, const Basis& reducers);

}  // namespace saturation::core
