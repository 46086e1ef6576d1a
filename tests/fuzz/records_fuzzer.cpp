#include "exercise.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace saturation::testing;
  exercise(resealed({bytes, size}));
  return 0;
}
