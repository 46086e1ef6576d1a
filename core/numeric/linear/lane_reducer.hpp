// The reduction of one batch of rows, on one thread or on all.
#pragma once

#include "call/relay.hpp"
#include "numeric/linear/lanes.hpp"

namespace SATURATION_MODEL {

/// The rows are interleaved by column, so that a panel acts as a matrix product.
///
/// Threads share a batch by zones. A zone makes the updates that earlier zones announce, and then takes its
/// own pivots. While it has no news, its thread goes on with a later zone.
class LaneReducer {
 public:
  /// Will write the remainders to the rows, at most `most_lanes`. Works in so many zones, and in the
  /// algebra's scratch memory with this number.
  LaneReducer(Algebra& algebra, unsigned slot, std::size_t zones, const Matrix& matrix,
              const Operands& operands, std::span<Element* const> rows);

  /// One target to a row.
  void set_targets(Index first) { first_target_ = first; }
  /// Or one combination to a row. The sources come by panel, and those of one target draw the same
  /// multipliers.
  void set_combinations(std::span<const MatrixRow> sources, std::uint64_t seed,
                        std::span<const Combination> combinations);

  /// Each zone is a `ResumableJob` that listens to this relay. A single one ends at once.
  std::optional<std::size_t> advance_zone(std::size_t index);
  [[nodiscard]] const Relay& relay() const { return relay_; }

  [[nodiscard]] std::size_t lanes() const { return lanes_; }
  /// How much of the panels the rows have met.
  struct Work {
    std::uint64_t entries = 0;
    std::uint64_t panel_columns = 0;
  };
  [[nodiscard]] Work work() const { return work_; }
  /// For each pivot, whether it was needed.
  [[nodiscard]] const std::vector<bool>& used() const { return used_; }

 private:
  static constexpr std::size_t one_turn = std::size_t{1} << 32;

  /// Some rows of a panel with their multipliers, in a stretch of its columns.
  struct Update {
    const Index* columns;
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
  [[nodiscard]] Zone zone_at(std::size_t index) const {
    return zones_ > 1 ? matrix_.zones.at(index, zones_)
                      : Zone{{0, matrix_.pivots}, {matrix_.pivots, matrix_.columns}};
  }

  void clear(const Zone& zone);
  void load_targets(const Zone& zone);
  void draw_multipliers(std::uint64_t seed, std::span<const Combination> combinations);
  void load_combinations(const Zone& zone);
  [[nodiscard]] PanelUpdate part_of(const Update& update, const Zone& zone) const;
  void apply(std::span<const Update> updates, const Zone& zone, std::size_t multiplier_stride);
  void apply(const PanelUpdate& update, Index operand, std::size_t multiplier_stride);
  void take_pivots(const Zone& zone, std::size_t news);
  void extract(const Zone& zone);

  /// Counts the announcements, and in its upper half the zones that have taken their pivots.
  Relay relay_;
  Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  std::span<Element* const> rows_;
  std::size_t zones_;
  std::size_t lanes_;
  std::size_t stride_;  ///< Between the planes of the sums.
  PlaneSum* sums_;
  bool is_cleared_ = false;

  Index first_target_ = no_index;
  /// Of the combinations: the sources that are still to be loaded, their rows and multipliers, and their
  /// panels.
  std::span<const MatrixRow> sources_;
  std::vector<ScaledRow> source_rows_;
  Buffer<PlaneSum> source_multipliers_;
  std::vector<Update> source_updates_;

  std::vector<Index> seen_;   ///< For each zone that has been loaded, how many announced updates it has made.
  std::vector<Index> turns_;  ///< For each zone, how many before it have pivots.
  LargeVector<Update> announced_;    ///< The updates that reach beyond the zone of their pivot.
  LargeVector<ScaledRow> active_;    ///< By panel, the reducers that are needed.
  LargeVector<Index> active_count_;  ///< At the first reducer of each panel.
  std::vector<bool> used_;
  Work work_;
};

}  // namespace SATURATION_MODEL
