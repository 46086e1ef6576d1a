#pragma once

#include "engine/generators.hpp"

namespace saturation::core {

/// Bayer's method: the reduced basis of the saturation by the product of the factors. `grading` gives weights
/// for which the generators and the factors are homogeneous; without it they are homogenised. The factors are
/// treated in turn, or side by side.
Polynomials saturate_by_bayer(Engine& engine, const Ring& ring, const Polynomials& generators,
                              const Polynomials& factors, const std::optional<Weights>& grading,
                              bool side_by_side);

}  // namespace saturation::core
