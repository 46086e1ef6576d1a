#pragma once

#include "numeric/actions/action.hpp"

namespace SATURATION_MODEL {

/// The reduced echelon form of the nilpotent elements of a quotient ring. The action is that of all variables
/// on its whole staircase, with the start vector 1, and `columns` has the column of each monomial. Throws
/// `BeyondBound`.
ReducedRows nilradical(Algebra& algebra, const Action& action, std::span<const Index> columns);

/// The squarefree part of the one row of `polynomial`, whose columns are the powers with these descending
/// exponents. Its columns are all powers from its degree down.
ReducedRows squarefree_row(Algebra& algebra, const ReducedRows& polynomial,
                           const std::vector<Index>& exponents);

/// For such rows, of which the first is a modulus: the others times its derivative, modulo it. The columns
/// are all powers below its degree, descending.
ReducedRows rows_times_derivative(Algebra& algebra, const ReducedRows& polynomials,
                                  const std::vector<Index>& exponents);

/// The rows are polynomials as for `squarefree_row`: a modulus, and then groups of these sizes. For each
/// group, whether it has no root in common with the modulus.
std::vector<bool> lack_common_roots(Algebra& algebra, const ReducedRows& polynomials,
                                    const std::vector<Index>& exponents,
                                    const std::vector<std::size_t>& groups);

}  // namespace SATURATION_MODEL
