#pragma once

#include "saturate/problem.hpp"

namespace saturation {

/// Rabinowitsch's trick for one factor after another: the reduced basis of the saturation by their product.
Rows saturate_by_elimination(Engine& engine, const Ring& ring, Generators ideal, const Rows& factors);

/// Rabinowitsch's trick on a minimal basis, until it yields elements of the saturation with new leads or has
/// treated the products up to degree `bound`. Without a bound, an empty result proves that there are none.
/// Nothing once `Algebra::work` has grown by more than `budget`.
std::optional<Rows> first_new_elements(Engine& engine, const Ring& ring, const Rows& basis, const Row& factor,
                                       Degree bound, double budget);

/// The saturation by an ideal is the intersection of those by its generators, which `saturate(i)` computes as
/// minimal bases. A generator is skipped if a power of it takes the intersection so far into the ideal of
/// `basis`.
Rows intersect_saturations(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by,
                           const std::function<Rows(std::size_t)>& saturate);

}  // namespace saturation
