// Between the public polynomials and the packed ones.
#pragma once

#include "exact/exact_polynomial.hpp"

namespace saturation::core {

/// Throws unless the ring is valid and each polynomial has as many coefficients as monomials. Returns the
/// largest total degree.
std::uint64_t check_input(const PolynomialRing& ring, std::initializer_list<const Ideal*> ideals);

/// The generators that are not zero, normalised.
ExactPolynomials packed(Context& context, const Ring& ring, const Characteristic& characteristic,
                        const Ideal& ideal);

saturation::Polynomial unpacked(const Ring& ring, const Characteristic& characteristic,
                                ExactPolynomial polynomial);

}  // namespace saturation::core
