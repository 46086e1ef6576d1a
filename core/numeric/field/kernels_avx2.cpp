#ifdef __x86_64__
#include <immintrin.h>

#define SATURATION_TARGET __attribute__((target("avx2")))
#include "numeric/field/kernel_template.hpp"

namespace saturation::core {
namespace {

struct Avx2 {
  using Wide = long long __attribute__((vector_size(32)));
  using Real = double __attribute__((vector_size(32)));
  using Narrow = Element __attribute__((vector_size(16)));
  static constexpr std::size_t width = 4;
  static constexpr double speed = 1;
  static constexpr std::size_t tile_size = 12;
  /// Three broadcasts for a tile cost less than six, although two of its vectors must then stay in memory.
  static constexpr std::size_t tile_vectors = 4;
  static constexpr std::size_t held_vectors = 2;

  SATURATION_INLINE Wide broadcast(Element value) { return _mm256_set1_epi32(value); }
  SATURATION_INLINE Wide multiply(Wide left, Wide right) { return _mm256_mul_epi32(left, right); }
  SATURATION_INLINE Wide multiply_stored(Wide left, const void* right) {
    Wide product;
    __asm__ volatile("vpmuldq %2, %1, %0" : "=x"(product) : "x"(left), "m"(*static_cast<const Wide*>(right)));
    return product;
  }
  SATURATION_INLINE Wide high_half(Wide value) { return _mm256_srli_epi64(value, 32); }
  SATURATION_INLINE bool any(Wide value) { return _mm256_testz_si256(value, value) == 0; }
  SATURATION_INLINE Wide add_in_place(Wide sum, Wide term) {
    __asm__ volatile("vpaddq %1, %0, %0" : "+x"(sum) : "x"(term));
    return sum;
  }
  SATURATION_INLINE Wide add_short_products(Wide sum, Wide left, Wide right) {
    __asm__ volatile("vpaddd %1, %0, %0" : "+x"(sum) : "x"(_mm256_madd_epi16(left, right)));
    return sum;
  }
  SATURATION_INLINE Narrow narrow(Wide value) {
    return reinterpret_cast<Narrow>(_mm256_castsi256_si128(
        _mm256_permutevar8x32_epi32(value, _mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0))));
  }
  SATURATION_INLINE Wide widen(const Element* source) {
    return _mm256_cvtepi32_epi64(_mm_loadu_si128(reinterpret_cast<const __m128i*>(source)));
  }
  /// AVX2 converts no 64-bit integers, so each half is placed in the mantissa of a power of two.
  SATURATION_INLINE Real to_real(Wide value) {
    const Real high = _mm256_castsi256_pd(high_half(value) ^ 0x4530000080000000) - (0x1p84 + 0x1p63 + 0x1p52);
    return high + _mm256_castsi256_pd((value & 0xffffffff) | 0x4330000000000000);
  }
};

}  // namespace

Kernels avx2_kernels() {
  return KernelTemplate<Avx2>::table("avx2");
}

}  // namespace saturation::core
#endif
