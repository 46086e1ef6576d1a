// What factoring and greatest common divisors do for a saturation. Polynomials must not be zero.
#pragma once

#include "modular/exact_polynomial.hpp"

namespace saturation {

/// Polynomials whose product has the radical of this one: its irreducible factors if that is cheap. They come
/// simplest first, in an order that depends on the polynomial alone. A constant has none.
ExactPolynomials radical_factors(const Ring& ring, std::uint32_t characteristic,
                                 const ExactPolynomial& polynomial);

/// A divisor of the polynomial with the same radical: its squarefree part if that is cheap.
ExactPolynomial radical_part(const Ring& ring, std::uint32_t characteristic,
                             const ExactPolynomial& polynomial);

struct PrincipalColon {
  ExactPolynomial generator;
  std::uint64_t exponent = 0;  ///< The least power of J that gives this colon.
};

/// <polynomial> : J, or with `saturate` its saturation by J; nothing if FLINT cannot be trusted with the
/// degrees.
std::optional<PrincipalColon> principal_colon(const Context& context, const Ring& ring,
                                              std::uint32_t characteristic, const ExactPolynomial& polynomial,
                                              const ExactPolynomials& by, bool saturate);

}  // namespace saturation
