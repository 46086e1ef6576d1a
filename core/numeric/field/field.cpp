#include "numeric/field/field.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <utility>

namespace saturation::core {

Field31::Field31(std::uint32_t prime)
    : prime_(prime),
      reciprocal_(1.0 / prime),
      scaled_reciprocal_(static_cast<std::int64_t>((std::uint64_t{1} << 63) / prime)),
      fold_factor_(reduce(Accumulator{1} << 32)) {
  const Accumulator folded = (Accumulator{std::abs(fold_factor_)} << 31) + (Accumulator{1} << 32);
  const Accumulator room = std::numeric_limits<Accumulator>::max() - 2 * folded;
  products_per_fold_ = std::min<Accumulator>(room / (Accumulator{largest()} * largest()), 1 << 30);
}

Element Field31::power(Element base, std::uint64_t exponent) const {
  Element result = 1;
  for (; exponent != 0; exponent /= 2, base = multiply(base, base)) {
    if (exponent % 2 == 1) result = multiply(result, base);
  }
  return result;
}

Element Field31::inverse(Element value) const {
  // Euclid's algorithm keeps each remainder congruent to its cofactor times the value.
  std::uint32_t remainder = residue(value);
  Accumulator cofactor = 1;
  Accumulator last_cofactor = 0;
  for (std::uint32_t last = prime_; remainder > 1;) {
    last_cofactor = std::exchange(cofactor, last_cofactor - last / remainder * cofactor);
    last = std::exchange(remainder, last % remainder);
  }
  return centre(cofactor);
}

bool is_field_size(std::uint64_t number) {
  if (number >= (1U << 31) || number < 2) return false;
  for (const std::uint64_t small : {2, 3, 5, 7, 11, 13, 61}) {
    if (number % small == 0) return number == small;
  }
  // Strong tests to these bases decide primality below 2^32 (Jaeschke).
  const Field residues(number);
  const int twos = __builtin_ctzll(number - 1);
  return std::ranges::all_of(std::initializer_list<Element>{2, 7, 61}, [&](Element base) {
    Element power = residues.power(residues.reduce(base), (number - 1) >> twos);
    if (power == 1) return true;
    for (int i = 1; i < twos && power != -1; ++i) power = residues.multiply(power, power);
    return power == -1;
  });
}

}  // namespace saturation::core
