#include "solutions/finite_fields.hpp"
#include "solutions/roots.hpp"

namespace saturation::core {

namespace {

mpz_class value_modulo(const Context& context, const IntegerPolynomial& polynomial, const mpz_class& point,
                       const mpz_class& modulus) {
  mpz_class value;
  for (slong i = polynomial->length; i-- > 0;) {
    context.check_interrupt();
    value = (value * point + coefficient(polynomial, i)) % modulus;
  }
  return value;
}

}  // namespace

// A rational root times the leading coefficient is an integer. Newton's method finds that from a simple root
// modulo a prime.
std::vector<mpq_class> rational_roots(Context& context, const IntegerPolynomial& polynomial) {
  if (polynomial->length <= 1) return {};
  IntegerPolynomial derivative;
  fmpz_poly_derivative(derivative, polynomial);
  const mpz_class lead = coefficient(polynomial, polynomial->length - 1);
  Integer size;
  fmpz_poly_bound_roots(size.get(), polynomial);
  const mpz_class bound = abs(lead) * size.to_mpz();
  std::vector<mpz_class> coefficients;
  for (slong i = 0; i < polynomial->length; ++i) coefficients.push_back(coefficient(polynomial, i));

  mpz_class prime = 1 << 30;
  std::vector<mpz_class> residues;
  const auto is_simple = [&](const mpz_class& root) {
    return value_modulo(context, derivative, root, prime) != 0;
  };
  do {
    mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
    if (lead % prime != 0) residues = roots_modulo(context, coefficients, prime);
  } while (lead % prime == 0 || !std::ranges::all_of(residues, is_simple));

  std::vector<mpq_class> roots;
  for (mpz_class& root : residues) {
    // The margin lets few other roots pass for small.
    mpz_class modulus = prime;
    for (; (modulus >> 32) <= bound; modulus *= modulus) {
      mpz_class inverse;
      mpz_invert(inverse.get_mpz_t(), value_modulo(context, derivative, root, modulus).get_mpz_t(),
                 modulus.get_mpz_t());
      root =
          (root - inverse * value_modulo(context, polynomial, root, modulus * modulus)) % (modulus * modulus);
    }
    mpz_class numerator = (root * lead + bound) % modulus;
    numerator += (numerator < 0 ? modulus : mpz_class(0)) - bound;
    if (numerator > bound) continue;
    mpq_class candidate(numerator, lead);
    candidate.canonicalize();
    // In Horner's rule at a root, all values are integers.
    mpq_class value;
    for (auto term = coefficients.rbegin(); term != coefficients.rend() && value.get_den() == 1; ++term)
      value = (value + *term) * candidate;
    if (value == 0) roots.push_back(candidate);
  }
  return roots;
}

}  // namespace saturation::core
