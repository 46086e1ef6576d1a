// Bases over the rational functions in the last variables of a ring, whose ordering compares those variables
// last.
#pragma once

#include "exact/exact_polynomial.hpp"

namespace saturation::core {

/// The monomials without the parameters.
MonomialList without_parameters(const Ring& ring, std::size_t parameters, MonomialList monomials);

/// A Groebner basis over the polynomials in the parameters is one over the rational functions. This is the
/// reduced one, by increasing lead, with coefficients that are polynomials without a common factor. Its
/// exponents have 32 bits.
ExactPolynomials reduce_over_parameters(Context& context, const Ring& ring, std::uint32_t characteristic,
                                        std::size_t parameters, ExactPolynomials basis);

}  // namespace saturation::core
