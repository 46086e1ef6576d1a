#include "numeric/field/kernels.hpp"

#include <cstdlib>
#include <string>

#include "saturation/error.hpp"

namespace saturation::core {

std::vector<Kernels> available_kernels() {
  std::vector<Kernels> kernels;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw"))
    kernels.push_back(avx512_kernels());
  if (__builtin_cpu_supports("avx2")) kernels.push_back(avx2_kernels());
#elif defined(__aarch64__)
  kernels.push_back(neon_kernels());
#endif
  kernels.push_back(portable_kernels());
  return kernels;
}

Kernels select_kernels() {
  const std::vector<Kernels> available = available_kernels();
  const char* const setting = std::getenv("SATURATION_KERNEL");
  if (setting == nullptr || *setting == '\0') return available.front();
  std::string names;
  for (const Kernels& kernels : available) {
    if (std::string(setting) == kernels.name) return kernels;
    names += std::string(names.empty() ? "" : ", ") + kernels.name;
  }
  throw Error(Error::Kind::invalid_input, "SATURATION_KERNEL is \"" + std::string(setting) +
                                              "\", but this processor offers " + names +
                                              "; name one of these or unset the variable");
}

}  // namespace saturation::core
