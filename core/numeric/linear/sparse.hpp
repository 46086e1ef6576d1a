// Linear algebra whose cost follows the entries that a row really meets.
#pragma once

#include <optional>

#include "numeric/linear/algebra.hpp"
#include "numeric/linear/reduced_rows.hpp"
#include "steps/matrix.hpp"

namespace SATURATION_MODEL {

/// One row under construction, which gives up its entries from left to right.
class SparseAccumulator {
 public:
  SparseAccumulator(const Algebra& algebra, Index width)
      : context_(algebra.context),
        field_(algebra.field),
        sums_(round_up(width, line), algebra.context.arena()),
        lines_(round_up(divide_up(width, line), page)),
        pages_(lines_.size() / page) {}

  void add(Index column, Element value) { add(&column, &value, 1, 1); }
  /// Adds a multiple of so many entries.
  void add(const Index* columns, const Element* values, std::size_t count, const Element& factor) {
    add_each(count, factor, [&](std::size_t j) { return Entry{columns[j], values[j]}; });
  }
  void add(const SparseRow& row, const Element& factor, Index first_column = 0) {
    add_each(row.size(), factor, [=, entries = row.data()](std::size_t j) {
      return Entry{first_column + entries[j].column, entries[j].value};
    });
  }

  /// Removes the first entry that is not zero. Entries may then be added to its right only, until none is
  /// left.
  std::optional<Entry> pop();

 private:
  // The marks are set by plain stores, since updating a word would make each entry wait for the one before.
  enum class Mark : std::uint8_t { none, set };

  template <class EntryAt>
  void add_each(std::size_t count, const Element& factor, const EntryAt& entry_at) {
    const Field field = field_;
    const Element scale = factor;
    Accumulator* const sums = sums_.data();
    Mark* const lines = lines_.data();
    Mark* const pages = pages_.data();
    multiply_adds_ += count;
    for (std::size_t j = 0; j < count; ++j) {
      const auto [column, value] = entry_at(j);
      sums[column] = field.fold(field.add_product(sums[column], scale, value));
      lines[column / line] = Mark::set;
      pages[column / (line * page)] = Mark::set;
    }
  }

  static constexpr std::size_t line = 8;   ///< The sums of a cache line share a mark.
  static constexpr std::size_t page = 64;  ///< And so many lines share another.

  const Context& context_;
  Field field_;
  Buffer<Accumulator> sums_;
  std::vector<Mark> lines_;
  std::vector<Mark> pages_;
  std::size_t position_ = 0;         ///< All sums before it are zero.
  std::uint64_t multiply_adds_ = 0;  ///< For this row.
};

/// One accumulator for each slot of some threads, made at its first use.
class SparseAccumulators {
 public:
  SparseAccumulators(const Algebra& algebra, Index width, std::size_t slots)
      : algebra_(algebra), width_(width), rows_(slots) {}

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  SparseAccumulator& operator[](std::size_t slot);

 private:
  const Algebra& algebra_;
  Index width_;
  std::vector<std::unique_ptr<SparseAccumulator>> rows_;
};

/// As many as take little memory beside the matrix.
std::size_t affordable_accumulators(const Algebra& algebra, const Matrix& matrix);

class SparseEchelon;

/// Reduces the targets of a matrix in waves, each target on one thread. If there is an echelon form, its rows
/// reduce them too, and the remainders are monic.
class SparseReducer {
 public:
  SparseReducer(const Algebra& algebra, const Matrix& matrix, const Operands& operands,
                const SparseEchelon* form = nullptr);

  /// How many targets the next wave should have at most. That does not depend on the threads.
  [[nodiscard]] std::size_t wave() const { return wave_; }

  /// The remainders in the free columns. They end early, and the reducer is spent, once `operations` nears
  /// `budget`. Pivots are marked for waves of one target only.
  std::vector<SparseRow> reduce(std::span<const Index> targets, double budget,
                                std::vector<bool>* used_pivots);

  double operations = 0;

 private:
  template <class Spend>
  std::optional<SparseRow> remainder(SparseAccumulator& row, Index target, std::vector<bool>* used_pivots,
                                     const Spend& spend) const;

  const Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  const SparseEchelon* form_;
  SparseAccumulators rows_;
  std::size_t wave_ = 1;
};

/// A row echelon form that grows by sparse rows.
class SparseEchelon {
 public:
  /// Up to so many threads may reduce its rows by each other.
  SparseEchelon(const Algebra& algebra, Index width, std::size_t slots = 1)
      : algebra_(algebra), rows_(algebra, width, slots), row_of_pivot_(width, no_index) {}

  [[nodiscard]] std::size_t rank() const { return tails_.size(); }

  [[nodiscard]] double entries() const { return entries_; }
  /// Of the monic row with this pivot; null if there is none.
  [[nodiscard]] const SparseRow* tail_of(Index pivot) const {
    return row_of_pivot_[pivot] == no_index ? nullptr : &tails_[row_of_pivot_[pivot]];
  }
  /// Whether the row was independent of those before.
  bool insert(SparseRow row);

  /// The rows by pivot, reduced by each other if asked for.
  ReducedRows finish(bool is_reduced) &&;

  double operations = 0;

 private:
  double reduce(SparseRow& row, unsigned slot);
  void reduce_tails();

  const Algebra& algebra_;
  SparseAccumulators rows_;
  std::vector<Index> row_of_pivot_;
  std::vector<SparseRow> tails_;
  double entries_ = 0;
};

}  // namespace SATURATION_MODEL
