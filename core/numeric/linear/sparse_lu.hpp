#pragma once

#include <span>

#include "numeric/linear/algebra.hpp"
#include "numeric/linear/reduced_rows.hpp"

namespace SATURATION_MODEL {

/// An LU decomposition that grows by sparse rows, which are reduced side by side in lanes.
class SparseLU {
 public:
  SparseLU(Algebra& algebra, Index width) : algebra_(algebra), width_(width) {}

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// Whether the row is independent of all before it.
  [[nodiscard]] bool is_independent(std::size_t row) const { return rows_[row].pivot != no_index; }
  /// Takes in at most `most_lanes` rows.
  void absorb(std::span<const SparseRow> rows);
  /// The relations between these increasing rows, which include all independent ones. The last is the first
  /// column.
  ReducedRows relations(const std::vector<Index>& indices);

 private:
  /// A row plus the earlier monic rows times its `factors` is a multiple of its own monic row, if it has one.
  struct Factored {
    std::vector<Element> factors;
    Index pivot = no_index;
    Element inverse_scale = 0;
    std::vector<Element> tail;  ///< Of the monic row. It has no earlier pivot.
  };
  /// Rows that came together share the places of their entries, and so form a panel.
  struct Batch {
    Index first;
    Index end;
    std::vector<Index> earlier;  ///< The rows of the factors.
    std::vector<Index> columns;  ///< Of the tails. The pivots of the batch come first.
    std::size_t pivots = 0;
  };

  void start_lanes(std::size_t count, std::size_t width);
  [[nodiscard]] Accumulator* lanes_of(std::size_t column) const { return sums_ + column * lanes_; }
  /// Adds multiples of the rows' entries in [begin, end) to the lanes.
  void add(std::span<const ScaledRow> rows, const std::vector<Index>& columns, std::size_t begin,
           std::size_t end);
  /// Makes the lanes of a row's pivot the multipliers that clear them, and notes those as factors of the
  /// later rows of the last batch. Null if there is nothing to clear.
  Accumulator* multipliers_for(Index row);
  void reduce_by(const Batch& batch);
  void make_monic(Factored& row, std::size_t lane, Batch& batch);

  Algebra& algebra_;
  Index width_;
  std::vector<Factored> rows_;
  std::vector<Batch> batches_;
  Buffer<Accumulator> storage_;
  Accumulator* sums_ = nullptr;
  std::size_t lanes_ = 0;
};

}  // namespace SATURATION_MODEL
