// Strategies over rational functions that solve the problem at values of the parameters. `inputs` are the
// plan's. Their own checks catch most unlucky points; docs/guarantees.md has those that the caller adds.
#pragma once

#include "strategy/solve.hpp"

namespace saturation::core {

/// A Groebner basis over the rational functions, by increasing lead and with minimal leads there. Its
/// coefficients are polynomials in the parameters. Bad luck ends in an `Error` about a limit.
Polynomials basis_by_interpolation(Engine& engine, const Plan& plan, const Polynomials& inputs,
                                   Races::Winners& winners);

/// The exponent of a saturation at random points.
std::uint64_t exponent_at_points(Engine& engine, const Plan& plan, const Polynomials& inputs,
                                 Races::Winners& winners);

}  // namespace saturation::core
