// Reduction of many rows side by side, in batches that are dealt out to the threads.
#pragma once

#include "linalg/algebra.hpp"
#include "linalg/matrix.hpp"

namespace saturation {

/// Writes the remainders of consecutive targets, from `first` on, to the rows. Marks the pivots that they
/// meet.
void reduce_targets(Algebra& algebra, const Matrix& matrix, const Operands& operands, Index first,
                    std::span<Element* const> rows, std::vector<bool>* used_pivots);

/// A random combination of the targets [begin, end).
struct Combination {
  Index begin = 0;
  Index end = no_index;
  bool is_monic = false;  ///< The target `begin` then has the multiplier 1.

  [[nodiscard]] Element multiplier(Index target, Element random) const {
    if (target < begin || target >= end) return 0;
    return is_monic && target == begin ? 1 : random;
  }
};

/// Writes the remainder of each combination to its row. Only the listed targets take part.
void reduce_combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                         std::span<const Index> targets, std::span<const Combination> combinations,
                         std::span<Element* const> rows);

/// Whether the threads work on one batch together. Otherwise each needs a batch of its own.
bool shares_batches(const Algebra& algebra, const Matrix& matrix);

/// An estimate of the nanoseconds that `most_lanes` rows take.
double batch_cost(const Matrix& matrix);

}  // namespace saturation
