#pragma once

#include <span>

#include "modular/exact_polynomial.hpp"

namespace saturation {

/// Small positive weights for which all the polynomials are homogeneous: the ring's own if they serve.
std::optional<Weights> find_grading(const Context& context, const Ring& ring,
                                    std::span<const ExactPolynomial> polynomials);

}  // namespace saturation
