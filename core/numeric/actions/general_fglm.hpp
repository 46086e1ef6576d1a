// The general FGLM algorithm on the multiples of one vector.
#pragma once

#include "monomials/ring.hpp"
#include "numeric/actions/action.hpp"

namespace SATURATION_MODEL {

/// The monomials that FGLM visits, in increasing order: the new staircase and the new leads.
struct Walk {
  MonomialList monomials;
  std::vector<Move> moves;  ///< For each monomial but the first, which is 1.
  /// The reduced basis of the annihilator, with the monomials in descending order as its columns.
  ReducedRows basis;
};

/// The action is that of `variables`; the annihilator is that of its first start vector among the polynomials
/// in them. Throws `BeyondBound`.
Walk general_fglm(Algebra& algebra, const Action& action, const Ring& target,
                  const std::vector<Index>& variables);

/// The same, or nothing once sparse rows cost more than Sparse-FGLM would.
std::optional<Walk> general_fglm_on_sparse_rows(Algebra& algebra, const Action& action, const Ring& target,
                                                const std::vector<Index>& variables);

/// The relations between the vectors that the moves reach.
ReducedRows repeat_general_fglm(Algebra& algebra, const Action& action, std::span<const Move> moves);

}  // namespace SATURATION_MODEL
