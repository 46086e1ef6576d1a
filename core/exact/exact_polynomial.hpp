#pragma once

#include <gmpxx.h>

#include "f4/engine.hpp"

namespace saturation {

/// A polynomial as the caller gives or gets it: distinct descending monomials, with coefficients that are not
/// zero. These are residues in positive characteristic, and otherwise integers without a common factor, the
/// first positive.
struct ExactPolynomial {
  MonomialList support;
  std::vector<Element> residues;
  std::vector<mpz_class> integers;

  [[nodiscard]] std::size_t size() const { return support.size(); }
  bool operator==(const ExactPolynomial&) const = default;
};

using ExactPolynomials = std::vector<ExactPolynomial>;

/// Divides integers by their greatest common divisor and makes the first positive.
void make_primitive(std::vector<mpz_class>& integers);

/// Makes a polynomial monic in positive characteristic, and otherwise primitive.
void normalise(std::uint32_t characteristic, ExactPolynomial& polynomial);

/// Puts the terms in descending order.
ExactPolynomial sorted(const Ring& ring, ExactPolynomial polynomial);
/// The polynomials in a ring with another ordering, width or number of variables; those that it lacks are set
/// to 1, which must not make two monomials equal.
ExactPolynomials repacked(const Ring& source, const Ring& target, ExactPolynomials polynomials);
MonomialList leads_of(const Ring& ring, const ExactPolynomials& polynomials);

/// The polynomials as inputs of the engine, modulo its prime.
Rows load(Engine& engine, const ExactPolynomials& polynomials);

ExactPolynomial from_row(const Ring& ring, const Row& row);

/// Rational polynomials made monic, modulo the prime; nothing if it divides a leading coefficient.
std::optional<ExactPolynomials> monic_images(const Field& field, const ExactPolynomials& polynomials);
/// Whether rational polynomials, made monic, become these rows modulo the prime.
bool reduces_to(const Field& field, const Ring& ring, const ExactPolynomials& polynomials, const Rows& rows);

}  // namespace saturation
