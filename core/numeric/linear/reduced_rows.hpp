#pragma once

#include "numeric/linear/coefficients.hpp"
#include "numeric/linear/model.hpp"

namespace SATURATION_MODEL {

struct Entry {
  Index column;
  Element value;
};

/// Entries that are not zero, by increasing column.
using SparseRow = std::vector<Entry>;

/// The result of linear algebra: rows that are all dense or all sparse. If there are pivots, they increase,
/// and each row has a 1 at its pivot that is not stored.
struct ReducedRows {
  Index width = 0;
  std::vector<Index> pivots;
  std::vector<Element*> dense;
  std::vector<SparseRow> sparse;
  std::vector<Buffer<Element>> storage;
  SharedArena arena;  ///< For dense rows; may be null.

  [[nodiscard]] std::size_t size() const { return dense.size() + sparse.size(); }

  /// So many rows make a pass over their entries worth a thread.
  [[nodiscard]] std::size_t rows_per_thread() const {
    constexpr std::size_t entries_per_thread =
        16384;  // Some microseconds; sparse ones take ten times as long.
    return entries_per_thread / (1 + (sparse.empty() ? width : 10 * sparse[sparse.size() / 2].size()));
  }

  void append_dense(std::size_t count, Contents contents = Contents::zero) {
    // An odd number of cache lines keeps the rows from competing for one set of the cache.
    const std::size_t stride = width < 64 ? width : ((width + 15) / 16 | 1) * 16;
    Element* const first =
        storage.emplace_back(std::max<std::size_t>(count * stride, 1), arena, contents).data();
    for (std::size_t i = 0; i < count; ++i) dense.push_back(first + i * stride);
  }

  /// Calls `visit(column, value)` for the stored entries that are not zero.
  template <class Visit>
  void for_each_entry(std::size_t row, const Visit& visit) const {
    if (dense.empty()) {
      for (const auto& [column, value] : sparse[row]) visit(column, value);
      return;
    }
    const Element* const values = dense[row];
    for (Index column = pivots.empty() ? 0 : pivots[row] + 1; column < width; ++column) {
      if (values[column] != 0) visit(column, values[column]);
    }
  }
};

/// `count` dense rows of zeros.
inline ReducedRows zero_rows(std::size_t count, std::size_t width, SharedArena arena = nullptr) {
  ReducedRows rows;
  rows.width = width;
  rows.arena = std::move(arena);
  if (count > 0) rows.append_dense(count);
  return rows;
}

/// A dense copy of rows without pivots.
inline ReducedRows densified(const ReducedRows& rows) {
  ReducedRows result = zero_rows(rows.size(), rows.width, rows.arena);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows.for_each_entry(i, [&](Index column, Element value) { result.dense[i][column] = value; });
  }
  return result;
}

}  // namespace SATURATION_MODEL
