#pragma once

#include "fglm/action.hpp"

namespace saturation {

/// Sparse-FGLM in block form. The action is that of the last variable. The start vectors are v, its products
/// with the `coordinates` other variables, its products with `divisors` polynomials to saturate by, and any
/// further multiples of it.
///
/// Returns the lexicographic basis of the annihilator of v, checked against the true action, with the other
/// variables and then the descending powers of the last as its columns. Returns nothing if the annihilator is
/// not in shape position, or by bad luck. Throws `BeyondBound`.
std::optional<ReducedRows> sparse_fglm(Algebra& algebra, const Action& action, Index coordinates,
                                       Index divisors);

/// The relations between the start vectors over the polynomials in the last variable, in Hermite form and
/// checked against the true action. The columns are, for each vector, the descending powers from its pivot
/// down. Nothing unless the vectors generate a space of this dimension, or by bad luck. Throws `BeyondBound`.
std::optional<ReducedRows> hermite_relations(Algebra& algebra, const Action& action, std::size_t dimension);

}  // namespace saturation
