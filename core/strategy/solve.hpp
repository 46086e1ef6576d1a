#pragma once

#include "lifting/multimodular.hpp"
#include "strategy/plan.hpp"
#include "strategy/race.hpp"

namespace saturation {

/// The answer modulo the engine's prime, in the plan's target ring. `inputs` are the plan's. `winners` are
/// those of earlier primes, and gain those of this one. Throws `Plan::IsWorthRefining`.
ModularAnswer solve(Engine& engine, const Plan& plan, const Rows& inputs, Races::Winners& winners);

}  // namespace saturation
