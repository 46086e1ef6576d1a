#include "linalg/lanes.hpp"

#include <cmath>

#include "linalg/lane_reducer.hpp"

namespace saturation {
namespace {

double panel_cost(double entries, double columns) {
  return 1.1 * entries + 4 * columns;
}

/// The cost of so many steps of lanes beside that of a full batch. Each batch reads the matrix once.
double batch_part(std::size_t steps) {
  return 0.2 * static_cast<double>(divide_up(steps, most_lanes / lane_step) + steps);
}

bool is_dense_enough_to_share(const Algebra& algebra, const Matrix& matrix) {
  // A thread's sums are cleared, and gathered from its cache, at the cost of some dozen entries in each
  // column.
  constexpr double least_entries = 100;
  const unsigned threads = algebra.context.threads();
  return threads > 1 && matrix.entries > least_entries * threads * matrix.columns;
}

/// Deals the rows out in batches of equal size, and calls `load(reducer, first row, count)` for each.
template <class Load>
void reduce_batches(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                    std::span<Element* const> rows, std::vector<bool>* used_pivots, const Load& load) {
  constexpr double worth_a_thread = 30000;
  const std::size_t steps = divide_up(rows.size(), lane_step);
  // Many batches keep all threads busy without meeting.
  const bool is_shared =
      steps == 1 ? is_dense_enough_to_share(algebra, matrix)
                 : shares_batches(algebra, matrix) && rows.size() <= most_lanes * algebra.context.threads();
  const std::size_t threads =
      !is_shared && batch_cost(matrix) > worth_a_thread ? algebra.context.threads() : 1;
  const std::size_t batches = std::min(steps, round_up(divide_up(rows.size(), most_lanes), threads));
  // Rows meet only a part of the panels, which shows afterwards. Some of it is charged ahead.
  const double panels = panel_cost(matrix.entries, matrix.panel_columns) * batch_part(steps);
  double unpaid = -std::round(panels / 4);
  algebra.context.charge(batch_cost(matrix) * batch_part(steps) - panels - unpaid);
  std::mutex mutex;
  const auto run = [&](std::size_t batch, std::optional<unsigned> worker) {
    const std::size_t begin = steps * batch / batches * lane_step;
    const std::size_t end = std::min(rows.size(), steps * (batch + 1) / batches * lane_step);
    LaneReducer reducer(algebra, worker, matrix, operands, end - begin);
    load(reducer, begin, end - begin);
    const std::vector<bool> used = reducer.reduce();
    reducer.extract(rows.subspan(begin, end - begin));
    const auto [entries, columns] = reducer.work();
    const std::lock_guard lock(mutex);
    // Whole numbers add up alike in any order.
    unpaid += std::round(panel_cost(static_cast<double>(entries), static_cast<double>(columns)) *
                         batch_part(divide_up(end - begin, lane_step)));
    for (std::size_t pivot = 0; used_pivots != nullptr && pivot < used.size(); ++pivot)
      (*used_pivots)[pivot] = (*used_pivots)[pivot] || used[pivot];
  };
  if (threads > 1) {
    algebra.context.parallel_for(batches, run);
  } else {
    for (std::size_t batch = 0; batch < batches; ++batch)
      run(batch, is_shared ? std::nullopt : std::optional(0U));
  }
  algebra.context.charge(std::max(unpaid, 0.0));
}

}  // namespace

void reduce_targets(Algebra& algebra, const Matrix& matrix, const Operands& operands, Index first,
                    std::span<Element* const> rows, std::vector<bool>* used_pivots) {
  reduce_batches(algebra, matrix, operands, rows, used_pivots,
                 [&](LaneReducer& reducer, std::size_t begin, std::size_t count) {
                   reducer.load_targets(first + begin, count);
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
                   reducer.load_combinations(sources, seeds[first / lane_step],
                                             combinations.subspan(first, count));
                 });
}

bool shares_batches(const Algebra& algebra, const Matrix& matrix) {
  constexpr unsigned most_threads = 4;  // More would wait for the one that takes the pivots in turn.
  return algebra.context.threads() <= most_threads && is_dense_enough_to_share(algebra, matrix);
}

double batch_cost(const Matrix& matrix) {
  return panel_cost(matrix.entries, matrix.panel_columns) + 50.0 * matrix.columns + 1000;
}

}  // namespace saturation
