// The span of a matrix's targets from random combinations of them.
#pragma once

#include "numeric/linear/dense_echelon.hpp"
#include "numeric/linear/reduction.hpp"

namespace SATURATION_MODEL {

/// Makes the form span the remainders of the open targets, but for the chance that
/// `Algebra::trials` allows, or until the request has enough.
void add_combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                      const EchelonRequest& request, std::vector<Index> open, DenseEchelon& form);

}  // namespace SATURATION_MODEL
