#pragma once

#include <map>
#include <optional>

#include "call/context.hpp"
#include "poly/ring.hpp"

namespace saturation {

/// The numerator of a Hilbert series over the product of all 1 - t^weight: coefficients by degree, none zero.
using HilbertNumerator = std::map<Degree, std::int64_t>;

/// The numerator for the quotient by a monomial ideal; nothing if a coefficient outgrows 64 bits.
std::optional<HilbertNumerator> hilbert_numerator(const Context& context, const Ring& ring,
                                                  const MonomialList& generators);

/// left - t^shift right; nothing if a coefficient outgrows 64 bits.
std::optional<HilbertNumerator> subtract(HilbertNumerator left, const HilbertNumerator& right,
                                         Degree shift = 0);

}  // namespace saturation
