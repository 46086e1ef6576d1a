#ifdef __aarch64__
#include <arm_neon.h>

#define SATURATION_TARGET
#include "numeric/field/kernel_template.hpp"

namespace saturation::core {
namespace {

struct Neon {
  using Wide = long long __attribute__((vector_size(16)));
  using Real = double __attribute__((vector_size(16)));
  using Narrow = Element __attribute__((vector_size(8)));
  static constexpr std::size_t width = 2;
  /// Not measured. Arm's large cores have twice the vector units of an x86 core, at half the width.
  static constexpr double speed = 1;
  /// Of the 32 registers, the others hold the operands and their narrowed copies.
  static constexpr std::size_t tile_size = 16;
  static constexpr std::size_t tile_vectors = 4;
  static constexpr std::size_t held_vectors = 4;

  SATURATION_INLINE Wide broadcast(Element value) { return reinterpret_cast<Wide>(vdupq_n_s32(value)); }
  SATURATION_INLINE Narrow narrow(Wide value) { return vmovn_s64(reinterpret_cast<int64x2_t>(value)); }
  SATURATION_INLINE Wide multiply(Wide left, Wide right) {
    return reinterpret_cast<Wide>(vmull_s32(narrow(left), narrow(right)));
  }
  SATURATION_INLINE Wide high_half(Wide value) { return value >> 32; }
  SATURATION_INLINE Real to_real(Wide value) { return __builtin_convertvector(value, Real); }
  SATURATION_INLINE bool any(Wide value) { return vmaxvq_u32(reinterpret_cast<uint32x4_t>(value)) != 0; }
  /// A plain sum, which the compiler fuses with the product before it.
  SATURATION_INLINE Wide add_in_place(Wide sum, Wide term) { return sum + term; }
  SATURATION_INLINE Wide add_short_products(Wide sum, Wide left, Wide right) {
    const auto first = reinterpret_cast<int16x8_t>(left);
    const auto second = reinterpret_cast<int16x8_t>(right);
    const int32x4_t pairs =
        vpaddq_s32(vmull_s16(vget_low_s16(first), vget_low_s16(second)), vmull_high_s16(first, second));
    return reinterpret_cast<Wide>(vaddq_s32(reinterpret_cast<int32x4_t>(sum), pairs));
  }
  SATURATION_INLINE Wide widen(const Element* source) {
    return reinterpret_cast<Wide>(vmovl_s32(vld1_s32(source)));
  }
};

}  // namespace

Kernels neon_kernels() {
  return KernelTemplate<Neon>::table("neon");
}

}  // namespace saturation::core
#endif
