#pragma once

#include "saturate/generators.hpp"

namespace saturation {

/// Bayer's method: the reduced basis of the saturation by the product of the factors. `grading` gives weights
/// for which the generators and the factors are homogeneous; without it they are homogenised.
Rows saturate_by_bayer(Engine& engine, const Ring& ring, const Rows& generators, const Rows& factors,
                       const std::optional<Weights>& grading);

}  // namespace saturation
