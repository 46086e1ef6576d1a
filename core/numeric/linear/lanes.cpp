#include "numeric/linear/lanes.hpp"

#include <cmath>
#include <optional>

#include "numeric/linear/lane_reducer.hpp"

namespace SATURATION_MODEL {
namespace {

/// The cost of so many steps of lanes beside that of a full batch. Each batch reads the matrix once.
double batch_part(std::size_t steps) {
  return 0.2 * static_cast<double>(divide_up(steps, most_lanes / lane_step) + steps);
}

/// Deals the rows out in batches of equal size, and calls `load(reducer, first row, count)` for each.
template <class Load>
void reduce_batches(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                    std::span<Element* const> rows, std::vector<bool>* used_pivots, const Load& load) {
  const std::size_t steps = divide_up(rows.size(), lane_step);
  const Deal deal = deal_for(algebra.context.threads(), matrix, rows.size(), algebra.field.planes().size());
  require_terms(algebra.field, matrix.reducers.size() + matrix.sources.size());
  const std::size_t batches = deal.batches;
  // Rows meet only a part of the panels, which shows afterwards. Some of it is charged ahead.
  const double panels = panel_cost(matrix.entries, matrix.panel_columns) * batch_part(steps);
  double unpaid = -std::round(panels / 4);
  algebra.context.charge(Cost::panel_entry, (batch_cost(matrix) * batch_part(steps) - panels - unpaid) /
                                                price(Cost::panel_entry, 1));
  std::vector<std::optional<LaneReducer>> reducers(deal.slots);
  const auto start = [&](std::size_t batch, unsigned slot) {
    const std::size_t begin = steps * batch / batches * lane_step;
    const std::size_t end = std::min(rows.size(), steps * (batch + 1) / batches * lane_step);
    load(
        reducers[slot].emplace(algebra, slot, deal.zones, matrix, operands, rows.subspan(begin, end - begin)),
        begin, end - begin);
  };
  std::mutex mutex;
  const auto finish = [&](const LaneReducer& reducer) {
    const std::vector<bool>& used = reducer.used();
    const auto [entries, columns] = reducer.work();
    algebra.context.tally(entries * reducer.lanes() * algebra.field.planes().size());
    const std::lock_guard lock(mutex);
    // Whole numbers add up alike in any order.
    unpaid += std::round(panel_cost(static_cast<double>(entries), static_cast<double>(columns)) *
                         batch_part(reducer.lanes() / lane_step));
    for (std::size_t pivot = 0; used_pivots != nullptr && pivot < used.size(); ++pivot)
      (*used_pivots)[pivot] = (*used_pivots)[pivot] || used[pivot];
  };
  const auto reduce_alone = [&](std::size_t batch, unsigned slot) {
    start(batch, slot);
    reducers[slot]->advance_zone(0);
    finish(*reducers[slot]);
  };
  if (deal.zones == 1) algebra.context.pool().run(batches, reduce_alone, deal.slots);
  // The batches of a group take turns with their zones, so each gets its part of the threads.
  for (std::size_t first = 0; deal.zones > 1 && first < batches; first += deal.slots) {
    const std::size_t group = std::min(deal.slots, batches - first);
    algebra.context.parallel_for(group, [&](std::size_t slot, unsigned) { start(first + slot, slot); });
    std::vector<const Relay*> relays(group);
    for (std::size_t slot = 0; slot < group; ++slot) relays[slot] = &reducers[slot]->relay();
    run_resumable(algebra.context.pool(), group * deal.zones, relays,
                  [&](std::size_t job) { return reducers[job % group]->advance_zone(job / group); });
    for (std::size_t slot = 0; slot < group; ++slot) finish(*reducers[slot]);
  }
  algebra.context.charge(Cost::panel_entry, std::max(unpaid, 0.0) / price(Cost::panel_entry, 1));
}

}  // namespace

void reduce_targets(Algebra& algebra, const Matrix& matrix, const Operands& operands, Index first,
                    std::span<Element* const> rows, std::vector<bool>* used_pivots) {
  reduce_batches(algebra, matrix, operands, rows, used_pivots,
                 [&](LaneReducer& reducer, std::size_t begin, std::size_t /*count*/) {
                   reducer.set_targets(first + begin);
                 });
}

void reduce_combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                         std::span<const Index> targets, std::span<const Combination> combinations,
                         std::span<Element* const> rows) {
  std::vector<MatrixRow> sources;
  sources.reserve(targets.size());
  for (const Index target : targets)
    std::ranges::copy(matrix.sources_of(target), std::back_inserter(sources));
  std::ranges::stable_sort(sources, {}, &MatrixRow::panel);
  std::vector<std::uint64_t> seeds(divide_up(rows.size(), lane_step));
  for (std::uint64_t& seed : seeds) seed = algebra.context.random().next();
  reduce_batches(algebra, matrix, operands, rows, nullptr,
                 [&](LaneReducer& reducer, std::size_t first, std::size_t count) {
                   reducer.set_combinations(sources, seeds[first / lane_step],
                                            combinations.subspan(first, count));
                 });
}

Deal deal_for(unsigned threads, const Matrix& matrix, std::size_t rows, std::size_t planes) {
  constexpr double worth_a_thread = 30000;
  const std::size_t steps = divide_up(rows, lane_step);
  const std::size_t full = divide_up(rows, most_lanes);
  if (threads == 1 || rows == 0 || batch_cost(matrix) < worth_a_thread) return {full};

  const std::size_t most_steps = std::max(
      most_lanes / lane_step, matrix.affordable_copies(matrix.columns * lane_step * planes * sizeof(PlaneSum),
                                                       rows * matrix.free_columns() * sizeof(Element)));
  Deal best{full};
  double least_time = batch_part(steps);
  for (std::size_t width = most_lanes / lane_step; width > 0; --width) {
    for (std::size_t slots = std::min({std::size_t{threads}, most_steps / width, divide_up(steps, width)});
         slots > 0; --slots) {
      const std::size_t batches = std::min(steps, round_up(divide_up(steps, width), slots));
      const auto [zones, part] = matrix.zones.division_for(threads / static_cast<double>(slots));
      const double time =
          static_cast<double>(divide_up(batches, slots)) * batch_part(divide_up(steps, batches)) * part;
      if (time < least_time) std::tie(best, least_time) = std::pair(Deal{batches, slots, zones}, time);
    }
  }
  return best;
}

}  // namespace SATURATION_MODEL
