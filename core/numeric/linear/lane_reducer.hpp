// The reduction of one batch of rows, on one thread or on all.
#pragma once

#include <optional>

#include "numeric/linear/lanes.hpp"
#include "steps/strips.hpp"

namespace SATURATION_MODEL {

/// The rows are interleaved by column, so that a panel acts as a matrix product. Threads that share a batch
/// take a strip of its columns each.
class LaneReducer {
 public:
  /// For `count` rows, at most `most_lanes`, in the algebra's scratch memory with this number. With several
  /// strips, only the calling thread may use it.
  LaneReducer(Algebra& algebra, unsigned slot, std::size_t strips, const Matrix& matrix,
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
  [[nodiscard]] Work work() const { return work_; }

 private:
  struct Update : Patch {
    const ScaledRow* rows;  ///< In the first plane.
    std::size_t multiplier_stride;
  };

  /// In the first plane.
  [[nodiscard]] const PlaneElement* coefficients(const MatrixRow& row) const {
    const Coefficients& block = *operands_[matrix_.panels[row.panel].operand];
    return (element_words == 1 ? block.values.data() : block.planes.data()) +
           std::size_t{row.row} * block.width;
  }
  [[nodiscard]] std::size_t plane_stride(const Panel& panel) const {
    return std::size_t{operands_[panel.operand]->rows} * operands_[panel.operand]->width;
  }
  [[nodiscard]] std::size_t planes() const { return algebra_.field.planes().size(); }
  [[nodiscard]] bool is_shared() const { return strips_ > 1; }
  template <class Job>
  void share(std::size_t count, std::size_t grain, const Job& job);
  void load_strip(std::span<const MatrixRow> sources, std::span<const Patch> patches, Index first,
                  Interval places);
  void apply_in_planes(const Update& update, Interval stretch);
  void count(const Update& update);
  void apply(std::span<const Update> updates, Interval places);
  template <class Job>
  void apply_around(std::span<const Update> updates, Interval zone, const Job& in_zone);
  std::optional<Update> eliminate(Index pivot);
  void reduce_together();

  Algebra& algebra_;
  std::size_t strips_;
  const Matrix& matrix_;
  const Operands& operands_;
  std::size_t lanes_;
  std::size_t stride_;  ///< Between the planes of the sums.
  PlaneSum* sums_;
  Work work_;
  std::vector<ScaledRow> active_;    ///< By panel, the reducers that are needed.
  std::vector<Index> active_count_;  ///< For each panel.
  std::vector<bool> used_;           ///< For each pivot.
};

}  // namespace SATURATION_MODEL
