// Reduction of many rows side by side, in batches that are dealt out to the threads.
#pragma once

#include "linalg/algebra.hpp"
#include "linalg/matrix.hpp"

namespace saturation {

/// Writes the remainders of consecutive targets, from `first` on, to the rows. Marks the pivots that they
/// meet.
void reduce_targets(Algebra& algebra, const Matrix& matrix, const Operands& operands, Index first,
                    std::span<Element* const> rows, std::vector<bool>* used_pivots);

/// Writes the remainders of random combinations of the targets [begin, end) to the rows. The first rows stop
/// at `earlier_ends` instead.
void reduce_combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands, Index begin,
                         Index end, std::span<Element* const> rows, std::span<const Index> earlier_ends = {});

/// Whether the threads work on one batch together. Otherwise each needs a batch of its own.
bool shares_batches(const Algebra& algebra, const Matrix& matrix);

/// An estimate of the nanoseconds that `most_lanes` rows take.
double batch_cost(const Matrix& matrix);

}  // namespace saturation
