#pragma once

#include <span>

#include "numeric/linear/lazy_products.hpp"
#include "numeric/linear/reduced_rows.hpp"

namespace SATURATION_MODEL {

/// A row echelon form that grows by batches of dense rows. All its work is matrix products. The pivots mostly
/// lie in the first columns, so idle threads work on the others while the caller makes the next batch.
class DenseEchelon {
 public:
  DenseEchelon(Algebra& algebra, Index width);

  [[nodiscard]] std::size_t rank() const { return form_.pivots.size(); }
  /// In the order in which they were found.
  [[nodiscard]] std::span<const Index> pivots() const { return form_.pivots; }

  /// Room for the next batch. Rows that have vanished are used again, so they are zero in any case.
  std::span<Element*> incoming(std::size_t count, Contents contents = Contents::zero);

  /// Takes in the batch and returns the positions of the rows that were independent of all before them.
  std::vector<Index> absorb();

  /// Takes in rows that are sparse and have pivots.
  void absorb(const ReducedRows& rows);

  /// The reduced form.
  ReducedRows finish() &&;

 private:
  void echelonize(std::size_t begin, std::size_t end, std::size_t offset, std::vector<Index>& independent);
  void echelonize_by_windows(std::size_t begin, std::size_t end, std::size_t offset,
                             std::vector<Index>& independent);
  [[nodiscard]] std::size_t first_window(std::size_t rows) const;
  void release_before(std::size_t rows);
  std::vector<Index> echelonize_on(std::span<Element* const> rows, const std::vector<Index>& window);
  [[nodiscard]] std::vector<Index> occupied_columns(std::span<Element* const> rows, Index begin,
                                                    std::size_t count);
  void append(Element* row, Index pivot);
  void eliminate(std::span<Element* const> targets, std::size_t first, std::size_t last);

  Algebra& algebra_;
  ReducedRows form_;  ///< The rows of the form, then the batch, then spare rows of zeros.
  std::size_t batch_ = 0;
  bool uses_windows_;
  bool has_missed_pivots_ = false;  ///< In a first window.
  /// Where groups of rows start. A row has zeros at the pivots of its own group and of those before it.
  std::vector<std::size_t> groups_{0};
  std::vector<Index> row_of_pivot_;  ///< For each column.
  LargeVector<Element> factors_;
  std::vector<const Element*> factor_rows_;
  LazyProducts products_;  ///< It ends before the rows do.
};

}  // namespace SATURATION_MODEL
