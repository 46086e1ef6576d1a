#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// Bayer's method for all factors at once, each with a basis of its own. They hand each other the elements
/// that come from divisions, so no basis is converted, and those for the first factors shrink by what the
/// last ones bring in low degrees. All is homogeneous, and the factors have positive degrees. The result is a
/// minimal basis.
Polynomials saturate_side_by_side(Engine& engine, const Ring& ring, const Polynomials& generators,
                                  const Polynomials& factors, const std::vector<Index>& invertible);

}  // namespace saturation::core
