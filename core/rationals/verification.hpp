#pragma once

#include "rationals/multimodular.hpp"
#include "strategy/solve.hpp"

namespace saturation::core {

/// The plan as a computation that can be lifted.
RationalProblem rational_problem(const Plan& plan, Races::Winners& winners);

/// The exact verification that docs/guarantees.md derives. A failure may be due to an unlucky prime.
bool is_verified(Context& context, const Kernels& kernels, const Plan& plan, Races::Winners& winners,
                 const ExactAnswer& answer);

}  // namespace saturation::core
