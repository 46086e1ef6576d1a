#pragma once

#include "api/plan.hpp"

namespace saturation {

/// The answer modulo the engine's prime, in the plan's target ring. `inputs` are the plan's.
ModularAnswer solve(Engine& engine, const Plan& plan, const Rows& inputs);

}  // namespace saturation
