#pragma once

#include "saturation/saturation.hpp"

namespace saturation::core {

// The coefficients of a public polynomial, whichever of its two lists holds them.

inline mpz_class characteristic_of(const PolynomialRing& ring) {
  return ring.characteristic != 0 ? mpz_class(ring.characteristic) : ring.large_prime;
}

/// Zero, a prime below 2^31 or a large one.
struct Characteristic {
  Characteristic(std::uint32_t word) : word(word) {}
  Characteristic(const PolynomialRing& ring) : word(ring.characteristic), large(ring.large_prime) {}

  [[nodiscard]] bool is_zero() const { return word == 0 && large == 0; }
  [[nodiscard]] bool is_large() const { return large != 0; }
  /// Whether coefficients are `integers`, and not `residues`. Modulo a large prime they are the least ones.
  [[nodiscard]] bool has_integers() const { return word == 0; }

  std::uint32_t word;
  mpz_class large;
};

inline std::size_t count_terms(const saturation::Polynomial& polynomial) {
  return polynomial.residues.size() + polynomial.integers.size();
}

inline mpz_class coefficient_of(const saturation::Polynomial& polynomial, std::size_t term) {
  return polynomial.integers.empty() ? mpz_class(polynomial.residues[term]) : polynomial.integers[term];
}

inline void append_coefficient(const PolynomialRing& ring, saturation::Polynomial& polynomial,
                               const mpz_class& value) {
  ring.characteristic == 0 ? polynomial.integers.push_back(value)
                           : polynomial.residues.push_back(value.get_si());
}

}  // namespace saturation::core
