#include "arith/field.hpp"

#include <flint/ulong_extras.h>

#include <algorithm>
#include <cstdlib>
#include <limits>

namespace saturation {

Field::Field(std::uint32_t prime)
    : prime_(prime), reciprocal_(1.0 / prime), fold_factor_(reduce(Accumulator{1} << 32)) {
  const Accumulator folded = (Accumulator{std::abs(fold_factor_)} << 31) + (Accumulator{1} << 32);
  const Accumulator room = std::numeric_limits<Accumulator>::max() - 2 * folded;
  products_per_fold_ = std::min<Accumulator>(room / (Accumulator{largest()} * largest()), 1 << 30);
}

Element Field::power(Element base, std::uint64_t exponent) const {
  Element result = 1;
  for (; exponent != 0; exponent /= 2, base = multiply(base, base)) {
    if (exponent % 2 == 1) result = multiply(result, base);
  }
  return result;
}

Element Field::inverse(Element value) const {
  return value == 1 ? 1 : centre(static_cast<Accumulator>(n_invmod(residue(value), prime_)));
}

bool is_field_size(std::uint64_t number) {
  if (number >= (1U << 31) || number < 2) return false;
  // Strong tests to these bases decide primality below 2^32 (Jaeschke), and build no table in FLINT.
  for (const std::uint64_t small : {2, 3, 5, 7, 11, 13, 61}) {
    if (number % small == 0) return number == small;
  }
  const mp_limb_t odd_part = (number - 1) >> __builtin_ctzll(number - 1);
  const mp_limb_t inverse = n_preinvert_limb(number);
  return std::ranges::all_of(std::initializer_list<mp_limb_t>{2, 7, 61}, [&](mp_limb_t base) {
    return n_is_strong_probabprime2_preinv(number, inverse, base % number, odd_part) != 0;
  });
}

}  // namespace saturation
