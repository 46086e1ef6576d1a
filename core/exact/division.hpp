#pragma once

#include "exact/multivariate.hpp"

namespace saturation {

/// Division over the rationals, with no modular step: what the proofs in characteristic 0 rest on.
class Division {
 public:
  using Polynomial = Multivariate<OverIntegers>;

  /// The ring's ordering must be the lexicographic or the degree reverse lexicographic one.
  Division(Context& context, const Kernels& kernels, const Ring& ring, const ExactPolynomials& divisors);

  /// Whether the divisors, none of whose leads divides another, pass Buchberger's criterion.
  [[nodiscard]] bool is_groebner_basis() const;
  /// Whether the product of the ideal of `polynomials` and this power of the ideal of `by` reduces to zero.
  [[nodiscard]] bool absorbs(const ExactPolynomials& polynomials, const ExactPolynomials& by = {},
                             std::uint64_t power = 0) const;
  /// Whether a power of the polynomial, found by at most so many squarings, reduces to zero.
  [[nodiscard]] bool is_nilpotent(const ExactPolynomial& polynomial, unsigned squarings) const;

 private:
  void cancel(Polynomial& polynomial, std::size_t term, const Polynomial& divisor) const;
  [[nodiscard]] Polynomial shifted(const Polynomial& polynomial, const Word* lead,
                                   const Integer& factor) const;
  [[nodiscard]] Polynomial remainder(Polynomial polynomial) const;
  [[nodiscard]] std::vector<Polynomial> independent_remainders(std::vector<Polynomial> polynomials) const;

  Context& context_;
  const Kernels& kernels_;
  const Ring& ring_;
  OverIntegers domain_;
  std::vector<Polynomial> divisors_;
  Divisors leads_;
};

}  // namespace saturation
