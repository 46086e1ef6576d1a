#pragma once

#include "strategy/plan.hpp"
#include "strategy/race.hpp"

namespace saturation::core {

/// The reduced basis for `target` from that for the graded ring `source`, with exponents of the same width.
/// Only the elements without the variables of the monomial `eliminated` are kept, for which `target` must be
/// made.
Polynomials change_order(Engine& engine, Races& races, const Plan& plan, const Ring& source,
                         const Polynomials& basis, const Ring& target, const std::vector<Word>& eliminated,
                         bool tries_shape_position = true);

/// The ring whose ordering compares the degree in the variables of this monomial first.
Ring eliminating(const Ring& ring, const std::vector<Word>& eliminated);

/// The reduced basis of the elements whose leads lack these variables.
Polynomials without_variables(Engine& engine, const Ring& ring, Polynomials basis,
                              const std::vector<Word>& eliminated);

}  // namespace saturation::core
