#pragma once

#include <span>

#include "exact/exact_polynomial.hpp"

namespace saturation::core {

/// Small positive weights for which all the polynomials are homogeneous: the ring's own if they serve.
/// The search ends after `budget`, in the meter's units.
std::optional<Weights> find_grading(Context& context, const Ring& ring,
                                    std::span<const ExactPolynomial> polynomials, double budget);

}  // namespace saturation::core
