#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// Whether F4 shows, by its step of degree `last_step` and within a budget, that a minimal Groebner basis and
/// `more` generate the members. `more` is monic, and no lead of the basis divides its leads.
bool generate(Engine& engine, const Ring& ring, const Rows& basis, const Rows& more, const Rows& members,
              Degree last_step, double budget);

}  // namespace saturation
