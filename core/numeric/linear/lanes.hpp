// Reduction of many rows side by side, in batches that are dealt out to the threads.
#pragma once

#include "numeric/linear/algebra.hpp"
#include "steps/matrix.hpp"

namespace SATURATION_MODEL {

/// Writes the remainders of consecutive targets, from `first` on, to the rows. Marks the pivots that they
/// meet.
void reduce_targets(Algebra& algebra, const Matrix& matrix, const Operands& operands, Index first,
                    std::span<Element* const> rows, std::vector<bool>* used_pivots);

/// A random combination of the targets [begin, end).
struct Combination {
  Index begin = 0;
  Index end = no_index;
  bool is_monic = false;  ///< The target `begin` then has the multiplier 1.

  [[nodiscard]] PlaneElement multiplier(Index target, PlaneElement random) const {
    if (target < begin || target >= end) return 0;
    return is_monic && target == begin ? 1 : random;
  }
};

/// Writes the remainder of each combination to its row. Only the listed targets take part.
void reduce_combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                         std::span<const Index> targets, std::span<const Combination> combinations,
                         std::span<Element* const> rows);

/// How threads reduce some rows: in so many batches, of which so many run side by side, each in so many
/// zones.
struct Deal {
  std::size_t batches;
  std::size_t slots = 1;
  std::size_t zones = 1;
};

/// The fastest deal whose sums take little memory beside the matrix. No deal changes the arithmetic.
Deal deal_for(unsigned threads, const Matrix& matrix, std::size_t rows, std::size_t planes = 1);

}  // namespace SATURATION_MODEL
