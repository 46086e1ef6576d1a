#pragma once

#include "saturate/generators.hpp"

namespace saturation {

/// The reduced basis of the saturation of an ideal that terms generate.
Rows saturate_monomial_ideal(Context& context, const Ring& ring, const Rows& terms, const Rows& by);

}  // namespace saturation
