#pragma once

#include <gmpxx.h>

#include "engine/engine.hpp"
#include "exact/characteristic.hpp"

namespace saturation::core {

/// A polynomial as the caller gives or gets it: distinct descending monomials, with coefficients that are not
/// zero. These are residues modulo a prime below 2^31, the least `integers` modulo a large one, and otherwise
/// integers without a common factor, the first positive.
struct ExactPolynomial {
  MonomialList support;
  std::vector<Residue> residues;
  std::vector<mpz_class> integers;

  [[nodiscard]] std::size_t size() const { return support.size(); }
  bool operator==(const ExactPolynomial&) const = default;
};

using ExactPolynomials = std::vector<ExactPolynomial>;

/// The congruent integer of least absolute value, the positive one of two.
inline Residue centred(Residue value, std::uint32_t prime) {
  value %= prime;
  return value - (value > prime / 2 ? prime : 0) + (2 * value <= -Residue{prime} ? prime : 0);
}
/// The least congruent integer that is not negative.
inline std::uint32_t least_residue(Residue centred, std::uint32_t prime) {
  return centred + (centred < 0 ? prime : 0);
}

/// Divides integers by their greatest common divisor and makes the first positive.
void make_primitive(std::vector<mpz_class>& integers);

/// Makes a polynomial monic in positive characteristic, and otherwise primitive.
void normalise(const Characteristic& characteristic, ExactPolynomial& polynomial);

/// Puts the terms in descending order.
ExactPolynomial sorted(const Ring& ring, ExactPolynomial polynomial);
/// The polynomials in a ring with another ordering, width or number of variables; those that it lacks are set
/// to 1, which must not make two monomials equal.
ExactPolynomials repacked(const Ring& source, const Ring& target, ExactPolynomials polynomials);
MonomialList leads_of(const Ring& ring, const ExactPolynomials& polynomials);

/// The polynomials as inputs of the engine, modulo its prime.
Polynomials load(Engine& engine, const ExactPolynomials& polynomials);

ExactPolynomial exact_form(const Ring& ring, const Polynomial& element);

/// These two modulo a large prime. The element has a lead.
Polynomials load_large(Engine& engine, const ExactPolynomials& polynomials);
ExactPolynomial large_form(const Ring& ring, const Polynomial& element);

/// Rational polynomials made monic, modulo the prime; nothing if it divides a leading coefficient.
std::optional<ExactPolynomials> monic_images(std::uint32_t prime, const ExactPolynomials& polynomials);
/// Whether rational polynomials, made monic, become these rows modulo the prime.
bool reduces_to(Context& context, std::uint32_t prime, const Ring& ring, const ExactPolynomials& polynomials,
                const Polynomials& elements);

}  // namespace saturation::core
