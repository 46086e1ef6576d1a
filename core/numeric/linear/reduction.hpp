// The operations on a Macaulay matrix. Each starts with sparse rows and changes to lanes if those are
// cheaper.
#pragma once

#include <functional>
#include <limits>

#include "numeric/linear/algebra.hpp"
#include "numeric/linear/reduced_rows.hpp"
#include "steps/echelon_request.hpp"
#include "steps/matrix.hpp"

namespace SATURATION_MODEL {

/// The reduced row echelon form of the targets' remainders.
ReducedRows echelon_form(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                         EchelonRequest request);

/// The remainder of each target. `used_pivots`, if given, receives the pivots that were needed.
ReducedRows remainders(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                       std::vector<bool>* used_pivots = nullptr);

/// The remainders of random combinations of the targets.
ReducedRows random_remainders(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                              std::size_t count);

}  // namespace SATURATION_MODEL
