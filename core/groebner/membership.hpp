#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// Whether F4 shows, by its step of degree `last_step` and within a budget, that a minimal Groebner basis and
/// `more` generate the members. `more` is monic, and no lead of the basis divides its leads.
bool generate(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomials& more,
              const Polynomials& members, Degree last_step, double budget);

}  // namespace saturation::core
