// What the inner loops share: sums of products in register tiles, and their reduction modulo primes.
#pragma once

#include <algorithm>
#include <cstring>

#include "numeric/field/field.hpp"

#define SATURATION_INLINE SATURATION_TARGET __attribute__((always_inline)) static inline
#define SATURATION_UNROLL _Pragma("GCC unroll 32")

namespace saturation::core {

/// `Simd` gives vectors of `width` sums (Wide), doubles (Real) and elements (Narrow), the product of the low
/// halves of two vectors as signed numbers, and how many vectors a tile may keep in registers. Its
/// `add_in_place` keeps the compiler from reordering or moving a tile's sums, which would spill registers.
/// Where only `held_vectors` operands fit beside those, `multiply_stored` reads the others from memory each
/// time.
template <class Simd>
struct VectorArithmetic {
  using Wide = typename Simd::Wide;
  using Unsigned [[gnu::vector_size(sizeof(Wide))]] = unsigned long long;
  static_assert(sizeof(Unsigned) == sizeof(Wide));
  using Real = typename Simd::Real;
  using Narrow = typename Simd::Narrow;
  static constexpr std::size_t width = Simd::width;

  SATURATION_INLINE Wide load(const void* source) {
    Wide value;
    std::memcpy(&value, source, sizeof value);
    return value;
  }

  SATURATION_INLINE void store(Accumulator* target, Wide value) { std::memcpy(target, &value, sizeof value); }

  /// A field's constants in every lane.
  struct Constants {
    Wide fold_factor;
    Wide low_half;
    Wide prime;
    Wide largest;
    Wide smallest;
    Real reciprocal;
    std::size_t products_per_fold;
  };

  SATURATION_INLINE Constants constants_of(const Field& field) {
    return {Simd::broadcast(field.fold_factor()),
            Wide{} + 0xffffffff,
            Wide{} + field.prime(),
            Wide{} + field.largest(),
            Wide{} + field.smallest(),
            Real{} + field.reciprocal(),
            field.products_per_fold()};
  }

  /// Makes the compiler read the constants anew, instead of keeping them in registers that a tile needs.
  SATURATION_INLINE const Constants& reloaded(const Constants& constants) {
    const Constants* address = &constants;
    __asm__ volatile("" : "+r"(address));
    return *address;
  }

  SATURATION_INLINE Wide fold(const Constants& constants, Wide value) {
    return Simd::multiply(Simd::high_half(value), constants.fold_factor) + (value & constants.low_half);
  }

  /// Has in its low halves congruent values, which lie at most a little beyond the elements. The quotient
  /// must be below 2^40, so that a double finds it to within one: so it is for folded values, and for any sum
  /// of one folded value and some hundreds of products.
  SATURATION_INLINE Wide nearly_reduce(const Constants& constants, Wide value) {
    constexpr double integer_in_low_bits = 0x1.8p52;
    const Real quotient = Simd::to_real(value) * constants.reciprocal + integer_in_low_bits;
    // Only the low half of the quotient is read, so the high half of the difference may wrap around.
    const Wide multiple = Simd::multiply(load(&quotient), constants.prime);
    return reinterpret_cast<Wide>(reinterpret_cast<Unsigned>(value) - reinterpret_cast<Unsigned>(multiple));
  }

  template <class Vector>
  SATURATION_INLINE Vector centre(Vector value, Vector prime, Vector smallest, Vector largest) {
    return value - ((value > largest) & prime) + ((value < smallest) & prime);
  }

  SATURATION_INLINE Wide reduce(const Constants& constants, Wide folded) {
    const Wide value = Simd::multiply(nearly_reduce(constants, folded), Simd::broadcast(1));
    return centre(value, constants.prime, constants.smallest, constants.largest);
  }

  SATURATION_INLINE Wide spread(Element value) { return Simd::broadcast(value); }
  SATURATION_INLINE Wide spread(Wide value) { return value; }

  template <bool First, std::size_t Scalars, std::size_t Vectors, class Operands>
  SATURATION_INLINE void add_outer_product(const Operands& operands, std::size_t k,
                                           Wide (&tile)[Scalars][Vectors]) {
    constexpr std::size_t held = std::min(Vectors, Simd::held_vectors);
    Wide vectors[held];
    SATURATION_UNROLL for (std::size_t v = 0; v < held; ++v) vectors[v] = load(operands.vector(k, v));
    const auto scalars = operands.scalars(k);
    SATURATION_UNROLL for (std::size_t s = 0; s < Scalars; ++s) {
      const Wide scalar = spread(scalars[s]);
      SATURATION_UNROLL for (std::size_t v = 0; v < Vectors; ++v) {
        Wide product;
        if constexpr (held < Vectors) {
          product = v < held ? Simd::multiply(scalar, vectors[v])
                             : Simd::multiply_stored(scalar, operands.vector(k, v));
        } else {
          product = Simd::multiply(scalar, vectors[v]);
        }
        tile[s][v] = First ? product : Simd::add_in_place(tile[s][v], product);
      }
    }
  }

  /// tile[s][v] = sum of scalars(k)[s] * vector(k, v) over k < depth, folded as often as the field needs.
  template <std::size_t Scalars, std::size_t Vectors, class Operands>
  SATURATION_INLINE void accumulate(const Constants& constants, const Operands& operands, std::size_t depth,
                                    Wide (&tile)[Scalars][Vectors]) {
    add_outer_product<true>(operands, 0, tile);
    for (std::size_t k = 1, stop = 0;;) {
      stop = std::min(depth, stop + constants.products_per_fold);
      for (; k < stop; ++k) add_outer_product<false>(operands, k, tile);
      if (k == depth) return;
      const Constants& fresh = reloaded(constants);
      SATURATION_UNROLL for (std::size_t s = 0; s < Scalars; ++s) {
        SATURATION_UNROLL for (std::size_t v = 0; v < Vectors; ++v) {
          const Wide high = Simd::multiply(Simd::high_half(tile[s][v]), fresh.fold_factor);
          tile[s][v] = Simd::add_in_place(tile[s][v] & fresh.low_half, high);
        }
      }
    }
  }
};

}  // namespace saturation::core
