#pragma once

#include "callbacks.hpp"
#include "request.hpp"

namespace saturation::plugin {

/// Answers a request that has no obstacle, in the current ring. `callbacks` may be null.
void compute(Request& request, const Callbacks* callbacks, sleftv* result);

}  // namespace saturation::plugin
