// Inputs of few terms and a huge degree, such as field equations, are brought down before anything else.
#pragma once

#include "strategy/plan.hpp"
#include "strategy/race.hpp"

namespace saturation::core {

/// A basis of I in the plan's work ring, and inputs that give the same answer as the plan's.
struct Lowered {
  Polynomials basis;
  Polynomials inputs;
};

/// Whether some input is so tall that `lowered` is likely to pay.
bool has_tall_inputs(const Plan& plan);
Lowered lowered(Engine& engine, Races& races, const Plan& plan, Polynomials inputs);

}  // namespace saturation::core
