#pragma once

#include <span>

#include "call/buffer.hpp"
#include "steps/zones.hpp"

namespace saturation::core {

/// A block times a monomial: its rows share one list of columns, valid in [begin, end).
struct Panel {
  Index operand;
  Index begin;
  Index end;
  Index* columns;
};

/// The row with a 1 in column `lead`, unless that is `no_index`, and its coefficients from `start` on.
struct MatrixRow {
  Index panel;
  Index row;
  Index start;
  Index lead;
  Index target;
};

/// Where the entries of a row lie, all in one place.
struct Tail {
  const Index* columns;
  Index panel;
  Index operand;
  Index row;
  Index start;
  Index end;
};

/// The row of a pivot. Before `stop`, where the next reducer of its panel starts, no later one has entries.
struct Reducer : Tail {
  Index stop;
  Index first;  ///< The position of the panel's first reducer.
};

/// The shape of a Macaulay matrix, without coefficients. The columns with a reducer, the pivots, come first;
/// both they and the free columns after them descend in the monomial ordering. The sources are to be reduced;
/// those with one target are added up first.
struct Matrix {
  Matrix() = default;
  explicit Matrix(const SharedArena& arena)
      : panels(arena), reducers(arena), sources(arena), arena(arena), reducer_of_pivot(arena) {}

  Index pivots = 0;
  Index columns = 0;
  Index targets = 0;
  LargeVector<Panel> panels;
  LargeVector<MatrixRow> reducers;  ///< By panel, then by row.
  LargeVector<MatrixRow> sources;   ///< By target.

  SharedArena arena;  ///< May be null.

  /// Whether the monomials descend along every panel. Threads need that to share a batch or a filter. A
  /// polynomial from another ordering keeps the order of its terms.
  bool is_ordered = false;
  Zones zones;  ///< For threads that share a batch. There may be none.

  std::size_t basis_entries = 0;  ///< Of all polynomials that could have been reducers, if that is known.

  /// Derived by `index_rows`.
  LargeVector<Reducer> reducer_of_pivot;
  std::vector<Index> first_source_of_target;
  double entries = 0;
  double panel_columns = 0;

  [[nodiscard]] Index free_columns() const { return columns - pivots; }
  [[nodiscard]] std::span<const MatrixRow> sources_of(Index target) const {
    return {sources.data() + first_source_of_target[target],
            sources.data() + first_source_of_target[target + 1]};
  }

  [[nodiscard]] Tail tail_of(const MatrixRow& row) const {
    const Panel& panel = panels[row.panel];
    return {panel.columns, row.panel, panel.operand, row.row, row.start, panel.end};
  }

  /// How many threads may have scratch memory of so many bytes each, if they also fill so many other bytes.
  [[nodiscard]] std::size_t affordable_copies(std::size_t bytes, std::size_t other_bytes = 0) const;

  void index_rows(Context* context = nullptr);

  /// Room for the columns of a panel, which lives as long as the matrix.
  /// Only the places from `begin` to `end` exist.
  Index* allocate_columns(std::size_t end, std::size_t begin = 0);

  /// The matrix with these targets alone, in this order, and only the marked pivots. The caller knows that
  /// the other pivots' columns stay zero; a last free column collects them, to show it if they do not.
  /// `free_column` receives the new number of each free column that is still in use.
  [[nodiscard]] Matrix restricted(const std::vector<Index>& kept_targets,
                                  const std::vector<bool>& kept_pivots,
                                  std::vector<Index>& free_column) const;

 private:
  std::vector<Buffer<Index>> storage_;
  std::size_t used_ = 0;
};

/// Estimates of the work on the panels, and of all work, for a full batch of rows.
double panel_cost(double entries, double columns);
double batch_cost(const Matrix& matrix);

}  // namespace saturation::core
