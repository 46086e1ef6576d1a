#pragma once

#include "call/sideline.hpp"
#include "exact/exact_polynomial.hpp"

namespace saturation::core {

/// The basis of the polynomials without a variable in the ideal of two that have it, if their resultant is
/// shown to generate those; docs/guarantees.md has the test. No single call of FLINT should take more work
/// than `longest`.
std::optional<ExactPolynomials> eliminate_by_resultant(const Ring& ring, std::uint32_t characteristic,
                                                       const ExactPolynomials& pair, std::size_t variable,
                                                       Allowance& allowance, double longest);

}  // namespace saturation::core
