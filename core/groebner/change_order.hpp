// Changes of order. `basis` is the reduced basis for `source`, which is graded unless the ideal is
// zero-dimensional.
#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// Whether the leads stay leads. The basis is then one for `target` too, since no initial ideal contains
/// another.
bool keeps_leads(const Ring& target, const Polynomials& basis);

/// A Groebner basis, not reduced, by Traverso's Hilbert-driven algorithm.
Polynomials change_order_by_hilbert_series(Engine& engine, const Ring& source, const Polynomials& basis,
                                           const Ring& target);

}  // namespace saturation::core
