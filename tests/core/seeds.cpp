#include "seeds.hpp"

#include <array>
#include <cstdlib>

namespace saturation::core::testing {
namespace {

int setting(const char* name) {
  const char* const text = std::getenv(name);
  return text == nullptr ? 1 : std::stoi(text);
}

}  // namespace

int rounds(int count) {
  return count * setting("SATURATION_TEST_MULTIPLIER");
}

Random seeded() {
  return Random(setting("SATURATION_TEST_SEED"));
}

std::uint32_t random_characteristic(Random& random) {
  constexpr std::array<std::uint32_t, 9> primes{2,     3,        101,        32003,     65521,
                                                65537, 67108859, 1073741827, 2147483647};
  return primes.at(random.below(primes.size()));
}

}  // namespace saturation::core::testing
