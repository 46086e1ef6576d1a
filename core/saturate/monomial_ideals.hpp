#pragma once

#include "saturate/problem.hpp"

namespace saturation {

/// The reduced basis of the saturation of an ideal that terms generate.
Rows saturate_monomial_ideal(const Context& context, const Ring& ring, const Rows& terms, const Rows& by);

}  // namespace saturation
