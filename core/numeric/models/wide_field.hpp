#pragma once

#include <gmpxx.h>
// FLINT must come after GMP.
#include <flint/nmod.h>
#include <array>
#include <vector>
#include "call/rounding.hpp"
#include "numeric/field/planes.hpp"

namespace saturation::core {

template <std::size_t Limbs>
struct Natural {
  Natural() = default;
  Natural(std::uint32_t value) : limbs{value} {}
  /// Of a value that fits.
  template <std::size_t Others>
  explicit Natural(const Natural<Others>& other) : limbs{} {
    std::copy_n(other.limbs.begin(), std::min(Limbs, Others), limbs.begin());
  }

  friend bool operator==(const Natural& left, const Natural& right) {
    mp_limb_t difference = 0;
    for (std::size_t i = 0; i < Limbs; ++i) difference |= left.limbs[i] ^ right.limbs[i];
    return difference == 0;
  }
  Natural& operator|=(const Natural& other) {
    for (std::size_t i = 0; i < Limbs; ++i) limbs[i] |= other.limbs[i];
    return *this;
  }
  friend Natural operator|(Natural left, const Natural& right) { return left |= right; }

  std::array<mp_limb_t, Limbs> limbs;
};

/// A prime field of so many limbs. It calls only those functions of GMP that allocate nothing, so any thread
/// may use it.
///
/// Its planes are a residue number system, whose modulus M exceeds any sum of products of its elements. A
/// product of panels thus costs twice as many small ones as the prime has words of 30 bits.
template <std::size_t Limbs>
class WideField {
 public:
  /// The least residue.
  using Element = Natural<Limbs>;
  using Accumulator = Natural<2 * Limbs + 1>;

  /// So many digits times residues in a plane add up within 63 bits.
  static constexpr unsigned digit_bits = 27;
  /// A sum in the planes may have at least so many terms. More would take a sixth plane at 64 bits.
  static constexpr unsigned least_term_bits = 21;
  static constexpr std::size_t most_digits = 64 * Limbs / digit_bits + 1;
  static constexpr std::size_t most_planes = (128 * Limbs + least_term_bits) / 29 + 1;

  struct Tables {
    explicit Tables(const mpz_class& modulus);

    Element prime;
    mp_size_t size;  ///< The limbs of the prime.
    nmod_t one_limb;
    std::size_t digits;
    std::size_t most_terms;
    std::vector<Field31> planes;
    std::vector<PlaneElement> digit_weights;  ///< For each digit, in each plane.
    std::vector<std::uint32_t> plane_numbers;
    std::vector<Element> cofactors;      ///< M over each plane's prime, and then -M.
    std::vector<double> shares;          ///< Those over the prime.
    std::vector<PlaneElement> inverses;  ///< Of all but the last, each in its plane.
  };

  explicit WideField(const Tables* tables) : tables_(tables) {}

  [[nodiscard]] const Tables& tables() const { return *tables_; }
  [[nodiscard]] std::span<const Field31> planes() const { return tables_->planes; }

  /// A random element then is its own residue in every plane.
  [[nodiscard]] static std::uint32_t capped_prime() { return 1U << 28; }
  static PlaneElement random_word(Random& source) {
    return static_cast<PlaneElement>(source.below(capped_prime()));
  }
  static Element random(Random& source) { return random_word(source); }
  [[nodiscard]] static Element from(std::uint32_t value) { return value; }
  [[nodiscard]] static Element read(const Residue* limbs) {
    Element value;
    std::copy_n(limbs, Limbs, value.limbs.begin());
    return value;
  }

  [[nodiscard]] static std::uint32_t products_per_fold() { return 1U << 30; }
  [[nodiscard]] static Accumulator fold(const Accumulator& sum) { return sum; }

  /// For a prime of one limb, and a value below 2^64 times it.
  [[nodiscard]] mp_limb_t reduce_short(__uint128_t value) const {
    mp_limb_t rest = 0;
    NMOD_RED2(rest, static_cast<mp_limb_t>(value >> 64), static_cast<mp_limb_t>(value), tables_->one_limb);
    return rest;
  }

  /// The sum of the cofactors times numbers of 30 bits, which lie `stride` apart.
  [[nodiscard]] Element combine_cofactors(const std::uint32_t* factors, std::size_t stride) const {
    const std::vector<Element>& cofactors = tables_->cofactors;
    const auto column = [&](std::size_t limb) {
      __uint128_t sum = 0;
      for (std::size_t k = 0; k < cofactors.size(); ++k)
        sum += __uint128_t{cofactors[k].limbs[limb]} * factors[k * stride];
      return sum;
    };
    Element rest;
    if constexpr (Limbs == 1) {
      rest.limbs[0] = reduce_short(column(0));
      return rest;
    }
    double quotient = 0;  // By the prime. It is off by less than 1/8.
    for (std::size_t k = 0; k < cofactors.size(); ++k) quotient += factors[k * stride] * tables_->shares[k];
    const auto multiple = static_cast<mp_limb_t>(static_cast<std::int64_t>(quotient - 1.0 / 8));
    Element less;
    __int128_t carry = 0;
    __int128_t borrow = 0;
    for (std::size_t i = 0; i < Limbs; ++i, carry >>= 64, borrow >>= 64) {
      carry += static_cast<__int128_t>(column(i) - __uint128_t{tables_->prime.limbs[i]} * multiple);
      rest.limbs[i] = static_cast<mp_limb_t>(carry);
      borrow += __int128_t{rest.limbs[i]} - tables_->prime.limbs[i];
      less.limbs[i] = static_cast<mp_limb_t>(borrow);
    }
    // The rest lies below twice the prime.
    return carry + borrow < 0 ? rest : less;
  }

  [[nodiscard]] Accumulator add_product(Accumulator sum, const Element& left, const Element& right) const {
    if constexpr (Limbs == 1) {
      __uint128_t low = __uint128_t{sum.limbs[1]} << 64 | sum.limbs[0];
      const bool carries = __builtin_add_overflow(low, __uint128_t{left.limbs[0]} * right.limbs[0], &low);
      sum.limbs = {static_cast<mp_limb_t>(low), static_cast<mp_limb_t>(low >> 64),
                   sum.limbs[2] + (carries ? 1 : 0)};
    } else {
      std::array<mp_limb_t, 2 * Limbs> product;
      mpn_mul_n(product.data(), left.limbs.data(), right.limbs.data(), tables_->size);
      mpn_add(sum.limbs.data(), sum.limbs.data(), 2 * tables_->size + 1, product.data(), 2 * tables_->size);
    }
    return sum;
  }

  [[nodiscard]] Element reduce(const Accumulator& sum) const {
    Element value = 0;
    if constexpr (Limbs == 1) {
      // The highest limb counts terms, and so lies below the prime.
      NMOD_RED3(value.limbs[0], sum.limbs[2], sum.limbs[1], sum.limbs[0], tables_->one_limb);
    } else {
      mp_size_t size = 2 * tables_->size + 1;
      while (size > tables_->size && sum.limbs[size - 1] == 0) --size;
      Accumulator quotient;
      mpn_tdiv_qr(quotient.limbs.data(), value.limbs.data(), 0, sum.limbs.data(), size,
                  tables_->prime.limbs.data(), tables_->size);
    }
    return value;
  }

  /// The first element plus a scalar product.
  [[nodiscard]] Element add_products(const Element& first, const Element* left,
                                     std::span<const Element> right) const {
    Accumulator sum(first);
    if constexpr (Limbs == 1) {
      // Unlike an accumulator, these stay in registers.
      __uint128_t low = first.limbs[0];
      mp_limb_t high = 0;
      for (std::size_t k = 0; k < right.size(); ++k) {
        const __uint128_t product = __uint128_t{left[k].limbs[0]} * right[k].limbs[0];
        low += product;
        high += low < product ? 1 : 0;
      }
      sum.limbs = {static_cast<mp_limb_t>(low), static_cast<mp_limb_t>(low >> 64), high};
    } else {
      for (std::size_t k = 0; k < right.size(); ++k) sum = add_product(sum, left[k], right[k]);
    }
    return reduce(sum);
  }

  [[nodiscard]] Element multiply(const Element& left, const Element& right) const {
    return reduce(add_product(0, left, right));
  }

  [[nodiscard]] Element negate(Element value) const {
    if (value != 0) mpn_sub_n(value.limbs.data(), tables_->prime.limbs.data(), value.limbs.data(), Limbs);
    return value;
  }

  [[nodiscard]] Element add(Element left, const Element& right) const {
    if constexpr (Limbs == 1) {
      const mp_limb_t room = tables_->prime.limbs[0] - right.limbs[0];
      left.limbs[0] += left.limbs[0] < room ? right.limbs[0] : -room;
      return left;
    }
    mp_limb_t* const sum = left.limbs.data();
    const mp_limb_t* const prime = tables_->prime.limbs.data();
    if (mpn_add_n(sum, sum, right.limbs.data(), Limbs) != 0 || mpn_cmp(sum, prime, Limbs) >= 0)
      mpn_sub_n(sum, sum, prime, Limbs);
    return left;
  }

  /// By Fermat's theorem.
  [[nodiscard]] Element inverse(const Element& value) const {
    if (value == 1) return value;
    const Element exponent = negate(2);
    Element power = 1;
    for (std::size_t bit = 64 * tables_->size; bit-- > 0;) {
      power = multiply(power, power);
      if ((exponent.limbs[bit / 64] >> bit % 64 & 1) != 0) power = multiply(power, value);
    }
    return power;
  }

 private:
  const Tables* tables_;
};

template <std::size_t Limbs>
WideField<Limbs>::Tables::Tables(const mpz_class& modulus)
    : size(static_cast<mp_size_t>(mpz_size(modulus.get_mpz_t()))),
      digits(divide_up(mpz_sizeinbase(modulus.get_mpz_t(), 2), digit_bits)) {
  const auto element_of = [](const mpz_class& value) {
    Element element = 0;
    for (std::size_t i = 0; i < Limbs; ++i)
      element.limbs[i] = mpz_getlimbn(value.get_mpz_t(), static_cast<mp_size_t>(i));
    return element;
  };
  prime = element_of(modulus);
  nmod_init(&one_limb, prime.limbs[0]);
  // The quotient by M is rounded from a sum of doubles, which needs a little room.
  const mpz_class term = modulus * modulus * 8 / 7;
  mpz_class product = 1;
  for (std::uint32_t candidate = (1U << 30) - 1; (product >> least_term_bits) <= term; candidate -= 2) {
    if (!is_field_size(candidate)) continue;
    plane_numbers.push_back(planes.size());
    product *= planes.emplace_back(candidate).prime();
  }
  most_terms = std::min(mpz_class(product / term), mpz_class(UINT32_MAX)).get_ui();
  for (std::size_t digit = 0; digit < digits; ++digit) {
    for (const Field31& plane : planes) digit_weights.push_back(plane.power(2, digit * digit_bits));
  }
  const auto add_cofactor = [&](const mpz_class& value) {
    cofactors.push_back(element_of(value));
    shares.push_back(mpq_class(value, modulus).get_d());
  };
  for (const Field31& plane : planes) {
    const mpz_class cofactor = product / plane.prime();
    add_cofactor(cofactor % modulus);
    inverses.push_back(plane.inverse(plane.from(mpz_fdiv_ui(cofactor.get_mpz_t(), plane.prime()))));
  }
  add_cofactor((modulus - product % modulus) % modulus);
}

}  // namespace saturation::core
