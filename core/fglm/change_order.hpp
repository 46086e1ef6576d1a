#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// The reduced basis for `target` from the reduced basis for the degree ordering of `source`.
Rows change_order(Engine& engine, const Ring& source, const Rows& basis, const Ring& target);

}  // namespace saturation
