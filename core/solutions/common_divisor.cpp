#include "solutions/common_divisor.hpp"

#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

#include <optional>

namespace saturation::core {
namespace {

/// A polynomial modulo a prime.
struct Residues {
  Residues(const IntegerPolynomial& polynomial, ulong prime) {
    nmod_poly_init(value, prime);
    fmpz_poly_get_nmod_poly(value, polynomial);
  }
  Residues(const Residues&) = delete;
  Residues& operator=(const Residues&) = delete;
  ~Residues() { nmod_poly_clear(value); }

  nmod_poly_t value;
};

/// The primitive polynomial of which this is the monic image, if its coefficients are short enough to tell.
std::optional<IntegerPolynomial> reconstructed(IntegerPolynomial image, const Integer& modulus) {
  constexpr slong margin = 8;  // A wrong guess costs a trial division.
  Integer numerator;
  Integer denominator;
  for (slong i = 0; i < image->length; ++i) {
    if (_fmpq_reconstruct_fmpz(numerator.get(), denominator.get(), image->coeffs + i, modulus.get()) == 0 ||
        2 * (std::max(numerator.bits(), denominator.bits()) + margin) > modulus.bits())
      return std::nullopt;
    if (fmpz_is_one(denominator.get()) != 0) continue;
    fmpz_poly_scalar_mul_fmpz(image, image, denominator.get());
    fmpz_poly_scalar_mod_fmpz(image, image, modulus.get());
  }
  fmpz_poly_scalar_smod_fmpz(image, image, modulus.get());
  fmpz_poly_primitive_part(image, image);
  return image;
}

}  // namespace

// Modulo a prime that keeps the degree of `left`, the divisor has at least its true degree. So a polynomial
// of that degree which divides both is the greatest.
IntegerPolynomial common_divisor(const Context& context, const IntegerPolynomial& left,
                                 const IntegerPolynomial& right) {
  IntegerPolynomial image;
  Integer modulus(1);
  slong next_try = 0;
  for (ulong prime = ulong{1} << 62;;) {
    context.check_interrupt();
    prime = n_nextprime(prime, 1);
    Residues divisor(left, prime);
    if (divisor.value->length < left->length) continue;
    nmod_poly_gcd(divisor.value, divisor.value, Residues(right, prime).value);
    if (divisor.value->length < image->length) {
      image = {};
      modulus = Integer(1);
      next_try = 0;
    }
    if (image->length > 0 && divisor.value->length > image->length) continue;
    fmpz_poly_CRT_ui(image, image, modulus.get(), divisor.value, 0);
    fmpz_mul_ui(modulus.get(), modulus.get(), prime);
    if (modulus.bits() < next_try) continue;
    next_try = modulus.bits() + modulus.bits() / 8;
    std::optional<IntegerPolynomial> found = reconstructed(image, modulus);
    if (IntegerPolynomial quotient; found && (*found)->length == image->length &&
                                    fmpz_poly_divides(quotient, left, *found) != 0 &&
                                    fmpz_poly_divides(quotient, right, *found) != 0)
      return std::move(*found);
  }
}

}  // namespace saturation::core
