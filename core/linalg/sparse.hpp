// Linear algebra whose cost follows the entries that a row really meets.
#pragma once

#include <optional>

#include "linalg/algebra.hpp"
#include "linalg/matrix.hpp"
#include "linalg/reduced_rows.hpp"

namespace saturation {

/// What adding one entry to a row costs on the meter.
constexpr double sparse_operation_cost = 1.5;

/// One row under construction, which gives up its entries from left to right.
class SparseAccumulator {
 public:
  SparseAccumulator(const Algebra& algebra, Index width)
      : field_(algebra.field),
        sums_(width, algebra.context.arena()),
        occupied_(width / 64 + 1),
        summary_(width / 4096 + 1) {}

  void add(Index column, Accumulator product) {
    sums_[column] = field_.fold(sums_[column] + product);
    occupied_[column / 64] |= Word{1} << column % 64;
    summary_[column / 4096] |= Word{1} << column / 64 % 64;
  }

  /// Removes the first entry that is not zero. Entries may then be added to its right only, until none is
  /// left.
  std::optional<Entry> pop();

 private:
  Field field_;
  Buffer<Accumulator> sums_;
  std::vector<Word> occupied_;
  std::vector<Word> summary_;
  std::size_t position_ = 0;
};

/// Reduces the targets of a matrix one at a time.
class SparseReducer {
 public:
  SparseReducer(const Algebra& algebra, const Matrix& matrix, const Operands& operands)
      : algebra_(algebra), matrix_(matrix), operands_(operands), row_(algebra, matrix.columns) {}

  /// The remainder in the free columns; nothing, and the reducer is spent, once `operations` exceeds
  /// `budget`.
  std::optional<SparseRow> reduce(Index target, double budget, std::vector<bool>* used_pivots);

  double operations = 0;

 private:
  void add_tail(const MatrixRow& row, Element factor);

  const Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  SparseAccumulator row_;
};

/// A row echelon form that grows by sparse rows.
class SparseEchelon {
 public:
  SparseEchelon(const Algebra& algebra, Index width)
      : algebra_(algebra), row_(algebra, width), row_of_pivot_(width, no_index) {}

  [[nodiscard]] std::size_t rank() const { return tails_.size(); }

  /// Whether the row was independent of those before.
  bool insert(const SparseRow& row);

  /// The rows by pivot, reduced by each other if asked for.
  ReducedRows finish(bool reduce) &&;

  double operations = 0;

 private:
  SparseRow remainder(const SparseRow& row);

  const Algebra& algebra_;
  SparseAccumulator row_;
  std::vector<Index> row_of_pivot_;
  std::vector<SparseRow> tails_;
};

}  // namespace saturation
