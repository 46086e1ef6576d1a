// The reduction of one batch of rows, on one thread or on all.
#pragma once

#include "numeric/linear/lanes.hpp"

namespace SATURATION_MODEL {

/// The rows are interleaved by column, so that a panel acts as a matrix product.
///
/// Threads that share a batch take its zones in order, and each does all the work of its zone: it makes the
/// updates that earlier zones announce, and then takes its own pivots. So the sums stay in the cache of one
/// core, and only the multipliers travel.
class LaneReducer {
 public:
  /// Writes the remainders to the rows, at most `most_lanes`, and works in the algebra's scratch memory with
  /// this number. Only the calling thread may share a batch.
  LaneReducer(Algebra& algebra, unsigned slot, bool is_shared, const Matrix& matrix, const Operands& operands,
              std::span<Element* const> rows);

  /// One target to a row.
  void reduce_targets(Index first);
  /// One combination to a row. The sources come by panel, and those of one target draw the same multipliers.
  void reduce_combinations(std::span<const MatrixRow> sources, std::uint64_t seed,
                           std::span<const Combination> combinations);

  /// How much of the panels the rows have met.
  struct Work {
    std::uint64_t entries = 0;
    std::uint64_t panel_columns = 0;
  };
  [[nodiscard]] Work work() const { return work_; }
  /// For each pivot, whether it was needed.
  [[nodiscard]] const std::vector<bool>& used() const { return used_; }

 private:
  /// Some rows of a panel with their multipliers, in a stretch of its columns.
  struct Update {
    const Index* columns;   ///< Null in the announcement that a zone has taken its pivots.
    const ScaledRow* rows;  ///< In the first plane.
    Index panel;
    Index operand;
    Index depth;
    Interval stretch;
  };

  /// In the first plane.
  [[nodiscard]] const PlaneElement* coefficients(const Tail& tail) const {
    const Coefficients& block = *operands_[tail.operand];
    return (element_words == 1 ? block.values.data() : block.planes.data()) +
           std::size_t{tail.row} * block.width;
  }
  [[nodiscard]] std::size_t plane_stride(Index operand) const {
    return std::size_t{operands_[operand]->rows} * operands_[operand]->width;
  }
  [[nodiscard]] std::size_t planes() const { return algebra_.field.planes().size(); }
  [[nodiscard]] std::size_t zones() const { return is_shared_ ? matrix_.zones.size() : 1; }
  [[nodiscard]] Zone zone(std::size_t index) const {
    return is_shared_ ? matrix_.zones[index] : Zone{{0, matrix_.pivots}, {matrix_.pivots, matrix_.columns}};
  }

  void clear(const Zone& zone);
  void load_targets(Index first, const Zone& zone);
  [[nodiscard]] PanelUpdate part_of(const Update& update, const Zone& zone) const;
  void apply(std::span<const Update> updates, const Zone& zone, std::size_t multiplier_stride);
  void apply(const PanelUpdate& update, Index operand, std::size_t multiplier_stride);
  template <class Load>
  void reduce(const Load& load);
  std::size_t catch_up(const Zone& zone, std::size_t turns, Relay& relay);
  void take_pivots(const Zone& zone, std::size_t announced, Relay& relay);
  void extract(const Zone& zone);

  Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  std::span<Element* const> rows_;
  bool is_shared_;
  std::size_t lanes_;
  std::size_t stride_;  ///< Between the planes of the sums.
  PlaneSum* sums_;
  LargeVector<Update> announced_;    ///< The updates that reach beyond the zone of their pivot.
  LargeVector<ScaledRow> active_;    ///< By panel, the reducers that are needed.
  std::vector<Index> active_count_;  ///< At the first reducer of each panel.
  std::vector<bool> used_;
  Work work_;
};

}  // namespace SATURATION_MODEL
