// What factoring and greatest common divisors do for a saturation. Polynomials must not be zero.
#pragma once

#include "exact/exact_polynomial.hpp"

namespace saturation::core {

/// FLINT cannot be interrupted, and ends the process if its memory runs out. These estimates, in the meter's
/// units, lean to the high side, so that the caller can keep it from long work.
double factoring_cost(const Ring& ring, const ExactPolynomial& polynomial);
double gcd_cost(const Ring& ring, const ExactPolynomial& polynomial);

struct Factor {
  ExactPolynomial base;
  std::uint64_t multiplicity;
};

/// The variables that divide the polynomial and the rest, which with `splits_rest` comes as irreducible
/// factors. They come simplest first, in an order that depends on the polynomial alone. A constant has none.
std::vector<Factor> factorise(const Ring& ring, const Characteristic& characteristic,
                              const ExactPolynomial& polynomial, bool splits_rest);

/// The product of the bases, of which there must be one at least.
ExactPolynomial radical_part(const Ring& ring, const Characteristic& characteristic,
                             const std::vector<Factor>& factors);

struct PrincipalColon {
  ExactPolynomial generator;
  std::uint64_t exponent = 0;  ///< The least power of J that gives this colon.
};

/// <polynomial> : J, or with `saturate` its saturation by J; nothing if FLINT gives up.
std::optional<PrincipalColon> principal_colon(Context& context, const Ring& ring,
                                              const Characteristic& characteristic,
                                              const ExactPolynomial& polynomial, const ExactPolynomials& by,
                                              bool saturate);

}  // namespace saturation::core
