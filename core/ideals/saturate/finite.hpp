#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// The reduced basis of the saturation of a zero-dimensional ideal, given by a minimal basis, by the product
/// of the factors. It is the colon by a high power of the product, which is one kernel, where searches would
/// take a round for each factor and each power. The powers may take this share of the work of the kernel.
Polynomials saturate_points(Engine& engine, const Ring& ring, Polynomials basis, const Polynomials& factors,
                            double share);

}  // namespace saturation::core
