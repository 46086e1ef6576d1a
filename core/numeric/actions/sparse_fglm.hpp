#pragma once

#include "numeric/actions/action.hpp"
#include "numeric/actions/recurrences.hpp"

namespace SATURATION_MODEL {

/// Sparse-FGLM in block form. The action is that of the last variable. The start vectors are v, its products
/// with the `coordinates` other variables, its products with `divisors` polynomials to saturate by, and any
/// further multiples of it.
///
/// Returns the lexicographic basis of the annihilator of v, checked against the true action, with the other
/// variables and then the descending powers of the last as its columns. Returns nothing if the annihilator is
/// not in shape position, or by bad luck. Throws `BeyondBound`.
std::optional<ReducedRows> sparse_fglm(Algebra& algebra, const Action& action, Index coordinates,
                                       Index divisors);

/// Its first two steps: the recurrences between the start vectors, checked against the true action. Where
/// nothing is truncated, Danilevsky's method mostly takes their place. Nothing by bad luck. Throws
/// `BeyondBound`.
std::optional<RecurrentSequence> checked_recurrences(Algebra& algebra, const Action& action);
/// Its last step.
std::optional<ReducedRows> shape_basis(Algebra& algebra, const RecurrentSequence& sequence, Index coordinates,
                                       Index divisors);

/// Checked recurrences in Hermite form, for the start vectors in this order, or in their own if it is empty.
/// The columns are, for each vector, the descending powers from its pivot down. Nothing unless the vectors
/// generate a space of this dimension.
std::optional<ReducedRows> hermite_relations(Algebra& algebra, const RecurrentSequence& sequence,
                                             std::size_t dimension, std::span<const Index> order);

}  // namespace SATURATION_MODEL
