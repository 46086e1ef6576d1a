#pragma once

#include "strategy/plan.hpp"
#include "strategy/question.hpp"
#include "strategy/race.hpp"

namespace saturation::core {

/// The answer modulo the engine's prime, in the plan's target ring. `inputs` are the plan's. `winners` are
/// those of earlier primes, and gain those of this one. Throws `Plan::IsWorthRefining` and `Plan::IsNoBasis`.
ModularAnswer solve(Engine& engine, const Plan& plan, const Polynomials& inputs, Races::Winners& winners);

}  // namespace saturation::core
