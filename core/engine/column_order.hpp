#pragma once

#include "monomials/ring.hpp"
#include "steps/matrix.hpp"

namespace saturation::core {

/// Completes a matrix whose columns are numbered as `monomials` are, and whose reducers come in any order.
/// `reducer_of` has the position of each column's reducer, or `no_index`. Returns the monomials of the free
/// columns.
MonomialList order_columns(Context& context, const Ring& ring, const MonomialList& monomials,
                           std::span<const Index> reducer_of, Matrix& matrix);

}  // namespace saturation::core
