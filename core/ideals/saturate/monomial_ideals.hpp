#pragma once

#include "engine/generators.hpp"

namespace saturation::core {

/// The reduced basis of the saturation of an ideal that terms generate.
Polynomials saturate_monomial_ideal(Context& context, const Ring& ring, const Polynomials& terms,
                                    const Polynomials& by);

}  // namespace saturation::core
