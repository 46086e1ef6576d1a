// Singular's headers, less their macros that break other code. Include this file last.
#pragma once

#include <Singular/libsingular.h>
// The other headers need the configuration that the first one brings.
#include <Singular/feOpt.h>
#include <Singular/ipconv.h>
#include <Singular/lists.h>

#undef loop
#undef assume

#include <span>

namespace saturation::plugin {

inline std::span<poly> generators(const sip_sideal* source) {
  return {source->m, static_cast<std::size_t>(source->ncols)};
}

}  // namespace saturation::plugin
