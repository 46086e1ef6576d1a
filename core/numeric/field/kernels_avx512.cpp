#ifdef __x86_64__
#include <immintrin.h>

#define SATURATION_TARGET __attribute__((target("avx512f,avx512dq,avx512bw")))
#include "numeric/field/kernel_template.hpp"

namespace saturation::core {
namespace {

// The masked forms with a full mask compile to the plain instructions, without GCC 12's false warnings.
struct Avx512 {
  using Wide = long long __attribute__((vector_size(64)));
  using Real = double __attribute__((vector_size(64)));
  using Narrow = Element __attribute__((vector_size(32)));
  static constexpr std::size_t width = 8;
  static constexpr double speed = 2;  ///< Twice the products for each instruction, at the same rate on Zen 5.
  static constexpr std::size_t tile_size = 24;
  static constexpr std::size_t tile_vectors = 4;
  static constexpr std::size_t held_vectors = 4;
  static constexpr __mmask8 all = 0xff;

  SATURATION_INLINE Wide broadcast(Element value) { return _mm512_set1_epi32(value); }
  SATURATION_INLINE Wide multiply(Wide left, Wide right) { return _mm512_maskz_mul_epi32(all, left, right); }
  SATURATION_INLINE Wide high_half(Wide value) { return value >> 32; }
  SATURATION_INLINE Real to_real(Wide value) { return __builtin_convertvector(value, Real); }
  SATURATION_INLINE bool any(Wide value) { return _mm512_test_epi64_mask(value, value) != 0; }
  SATURATION_INLINE Wide add_in_place(Wide sum, Wide term) {
    __asm__ volatile("vpaddq %1, %0, %0" : "+v"(sum) : "v"(term));
    return sum;
  }
  SATURATION_INLINE Wide add_short_products(Wide sum, Wide left, Wide right) {
    __asm__ volatile("vpaddd %1, %0, %0" : "+v"(sum) : "v"(_mm512_madd_epi16(left, right)));
    return sum;
  }
  SATURATION_INLINE Narrow narrow(Wide value) { return __builtin_convertvector(value, Narrow); }
  SATURATION_INLINE Wide widen(const Element* source) {
    return _mm512_maskz_cvtepi32_epi64(all, _mm256_loadu_si256(reinterpret_cast<const __m256i*>(source)));
  }
};

}  // namespace

Kernels avx512_kernels() {
  return KernelTemplate<Avx512>::table("avx512");
}

}  // namespace saturation::core
#endif
