// Linear sections, on which a basis costs little since it has fewer variables. They only guide other work.
#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// Linear equations that give random values to all but so many variables, which are chosen at random. A trace
/// can repeat them.
Polynomials random_fibre(Engine& engine, const Ring& ring, std::size_t dimension);
/// Linear equations that give all but the last two variables in terms of those, with random coefficients. The
/// ordering must be the reverse lexicographic one without weights.
Polynomials random_plane(Engine& engine, const Ring& ring);

/// Whether a random fibre shows that the zeros of the polynomials have a lower codimension than their number.
bool has_excess(Engine& engine, const Ring& ring, const Polynomials& polynomials);

}  // namespace saturation::core
