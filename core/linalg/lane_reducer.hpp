// The reduction of one batch of rows, on one thread or on all.
#pragma once

#include <optional>

#include "linalg/lanes.hpp"

namespace saturation {

/// The rows are interleaved by column, so that a panel acts as a matrix product. Threads that share a batch
/// each add to sums of their own, which are gathered when a column is needed.
class LaneReducer {
 public:
  /// For `count` rows, at most `most_lanes`. Without a worker, the batch is shared, and only the calling
  /// thread may use it.
  LaneReducer(Algebra& algebra, std::optional<unsigned> worker, const Matrix& matrix,
              const Operands& operands, std::size_t count);

  /// One target to a lane.
  void load_targets(Index first, std::size_t count);
  /// The sources come by panel. Those of one target draw the same multipliers. Lanes beyond the combinations
  /// stay zero.
  void load_combinations(std::span<const MatrixRow> sources, std::uint64_t seed,
                         std::span<const Combination> combinations);

  /// Returns for each pivot whether it was needed.
  std::vector<bool> reduce();
  void extract(std::span<Element* const> rows);

  /// How much of the panels the rows have met.
  struct Work {
    std::uint64_t entries = 0;
    std::uint64_t panel_columns = 0;
  };
  [[nodiscard]] Work work() const;

 private:
  /// A cache line of its own keeps the threads' counters apart.
  struct alignas(64) Member {
    Accumulator* sums = nullptr;
    Work work;
  };
  struct Update {
    const Panel* panel;
    const ScaledRow* rows;
    std::size_t count;
    Index begin;
    Index end;
  };

  [[nodiscard]] const Element* coefficients(const MatrixRow& row) const {
    return operands_[matrix_.panels[row.panel].operand]->row(row.row);
  }
  template <class Job>
  void share(std::size_t count, const Job& job);
  void load_group(Member& member, std::span<const MatrixRow> sources, std::uint64_t seed,
                  std::span<const Combination> combinations, Accumulator* multipliers);
  void apply(Member& member, const Update& update);
  void apply_or_defer(Member& member, Update update, Index horizon);
  void eliminate(Member& member, Index pivot, Index horizon);
  Accumulator* gather(std::size_t column, std::size_t count);

  Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  std::size_t lanes_;
  std::vector<Member> team_;
  std::vector<Update> deferred_;
  std::vector<ScaledRow> active_;    ///< By panel, the reducers that are needed.
  std::vector<Index> active_count_;  ///< For each panel.
  std::vector<bool> used_;           ///< For each pivot.
};

}  // namespace saturation
