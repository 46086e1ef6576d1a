// The dials of the random tests. This file needs nothing but the standard library, so it also serves a cross
// compiler.
#pragma once

#include <gtest/gtest.h>

#include "call/random.hpp"

namespace saturation::core::testing {

/// `count` times SATURATION_TEST_MULTIPLIER.
int rounds(int count);
/// A generator that starts from SATURATION_TEST_SEED.
Random seeded();
std::uint32_t random_characteristic(Random& random);

}  // namespace saturation::core::testing
