#pragma once

#include <stdexcept>
#include <string>

namespace saturation::core {

#ifdef SATURATION_ASSERTIONS
constexpr bool has_assertions = true;
#else
constexpr bool has_assertions = false;
#endif

/// Checks an invariant in a build with tests, and costs nothing in any other.
template <class Test>
void assert_that(const char* invariant, const Test& holds) {
  if (has_assertions && !holds()) throw std::logic_error(std::string("a broken invariant: ") + invariant);
}

}  // namespace saturation::core
