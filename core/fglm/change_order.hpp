// Changes of order. `basis` is the reduced basis for `source`, which is graded unless the ideal is
// zero-dimensional.
#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// Whether the leads stay leads. The basis is then one for `target` too, since no initial ideal contains
/// another.
bool keeps_leads(const Ring& target, const Rows& basis);

/// A Groebner basis, not reduced, by Traverso's Hilbert-driven algorithm.
Rows change_order_by_hilbert_series(Engine& engine, const Ring& source, const Rows& basis,
                                    const Ring& target);

}  // namespace saturation
