#pragma once

#include "api/general.hpp"

namespace saturation::core {

// Local and mixed orderings. Saturations, colons, intersections and eliminations commute with localisation,
// so they are computed for a global ordering, and only the standard basis of the result is local.

general::Space with_degree_ordering(general::Space space);

/// `answer_in_space` for an ordering that is not global. The basis is minimal.
BasisWithExponent answer_locally(Operation operation, const general::Space& space, const Ideal& ideal,
                                 const Ideal& by, const Options& options, const std::vector<Index>& groups);

}  // namespace saturation::core
