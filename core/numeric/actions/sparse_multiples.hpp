#pragma once

#include "numeric/actions/action.hpp"
#include "numeric/linear/sparse_lu.hpp"

namespace SATURATION_MODEL {

/// The multiples of an action's first start vector as sparse rows. Their cost follows the entries, not the
/// cube of the degree. Symmetric systems keep those few.
class SparseMultiples {
 public:
  /// Thrown once the multiples have cost more than they may.
  struct FillsIn {};

  /// More lanes would push the sums of a few thousand columns out of the second-level cache.
  static constexpr std::size_t largest_batch = 16;

  /// The action has one component. `allowance` is the work that a multiple may cost on average.
  SparseMultiples(Algebra& algebra, const Action& action, double allowance);

  /// Adds the product of an earlier multiple and a variable. Throws `BeyondBound`.
  void append(Index parent, Index variable);
  /// The multiples from `first` on that are independent of all before them, counted from `first`.
  std::vector<Index> independent(std::size_t first);
  /// See `SparseLU::relations`.
  ReducedRows relations(const std::vector<Index>& indices);

 private:
  const SparseRow& form(Index number);
  void decompose();

  Algebra& algebra_;
  const Action& action_;
  double allowance_;
  double start_;
  std::size_t full_parents_ = 0;  ///< Of multiples that have cost more than their allowance.
  std::vector<Accumulator> sums_;
  std::vector<std::optional<SparseRow>> forms_;
  std::vector<SparseRow> multiples_;
  SparseLU decomposition_;
};

}  // namespace SATURATION_MODEL
