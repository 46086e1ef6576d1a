#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// The paper's ComputeMaxDegree: how far a search for the elements of a colon by a polynomial of this degree
/// goes. In dimension 0 the bound is proven; otherwise it holds in generic coordinates, and only limits the
/// search.
Degree compute_max_degree(Engine& engine, const Ring& ring, const Basis& basis, Degree degree);

}  // namespace saturation::core
