#define SATURATION_TARGET
#include "numeric/field/kernel_template.hpp"

namespace saturation::core {
namespace {

struct Portable {
  using Wide = long long __attribute__((vector_size(8)));
  using Real = double __attribute__((vector_size(8)));
  using Narrow = Element __attribute__((vector_size(4)));
  static constexpr std::size_t width = 1;
  static constexpr double speed = 0.25;  ///< One product for each instruction instead of four.
  static constexpr std::size_t tile_size = 8;
  static constexpr std::size_t tile_vectors = 4;
  static constexpr std::size_t held_vectors = 4;

  SATURATION_INLINE Wide broadcast(Element value) { return Wide{value}; }
  SATURATION_INLINE Wide multiply(Wide left, Wide right) {
    return Wide{Accumulator{static_cast<Element>(left[0])} * static_cast<Element>(right[0])};
  }
  SATURATION_INLINE Wide high_half(Wide value) { return value >> 32; }
  SATURATION_INLINE Real to_real(Wide value) { return Real{static_cast<double>(value[0])}; }
  SATURATION_INLINE bool any(Wide value) { return value[0] != 0; }
  SATURATION_INLINE Wide add_in_place(Wide sum, Wide term) { return sum + term; }
  SATURATION_INLINE Narrow narrow(Wide value) { return Narrow{static_cast<Element>(value[0])}; }
  SATURATION_INLINE Wide widen(const Element* source) { return Wide{*source}; }
};

}  // namespace

Kernels portable_kernels() {
  return KernelTemplate<Portable>::table("portable");
}

}  // namespace saturation::core
