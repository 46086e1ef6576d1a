#pragma once

#include "exact/dividend.hpp"

namespace saturation::core {

/// Division over the rationals, with no modular step: what the proofs in characteristic 0 rest on.
class Division {
 public:
  /// The divisors are sorted for the ring, and outlive the division.
  Division(Context& context, const Ring& ring, const ExactPolynomials& divisors);

  /// Whether the divisors, none of whose leads divides another, pass Buchberger's criterion.
  [[nodiscard]] bool is_groebner_basis() const;
  /// Whether the product of the ideal of `polynomials` and this power of the ideal of `by` reduces to zero.
  [[nodiscard]] bool absorbs(const ExactPolynomials& polynomials, const ExactPolynomials& by = {},
                             std::uint64_t power = 0) const;
  /// Whether a power of the polynomial, found by at most so many squarings, reduces to zero.
  [[nodiscard]] bool is_nilpotent(const ExactPolynomial& polynomial, unsigned squarings) const;

 private:
  /// Removes the term that the dividend has given up, by a multiple of the divisor. Returns the factor by
  /// which the dividend has grown.
  mpz_class cancel(Dividend& dividend, const Word* monomial, const mpz_class& coefficient,
                   const ExactPolynomial& divisor) const;
  /// Primitive. It has none of the leads of `more`, which are distinct and irreducible.
  [[nodiscard]] ExactPolynomial remainder(Dividend& dividend, const ExactPolynomials& more = {}) const;
  [[nodiscard]] ExactPolynomial remainder_of_product(const ExactPolynomial& left,
                                                     const ExactPolynomial& right,
                                                     const ExactPolynomials& more = {}) const;
  [[nodiscard]] ExactPolynomial one() const { return {ring_.list(1), {}, {1}}; }

  Context& context_;
  const Ring& ring_;
  const ExactPolynomials& divisors_;
  Divisors leads_;
};

}  // namespace saturation::core
