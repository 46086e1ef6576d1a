#include "linalg/lanes.hpp"

#include <cmath>

namespace saturation {
namespace {

double panel_cost(double entries, double columns) {
  return 1.1 * entries + 4 * columns;
}

/// The cost of so many steps of lanes beside that of a full batch. Each batch reads the matrix once.
double batch_part(std::size_t steps) {
  return 0.2 * static_cast<double>(divide_up(steps, most_lanes / lane_step) + steps);
}

class LaneReducer {
 public:
  LaneReducer(Algebra& algebra, unsigned worker, const Matrix& matrix, const Operands& operands,
              std::size_t count)
      : algebra_(algebra),
        matrix_(matrix),
        operands_(operands),
        lanes_(round_up(count, lane_step)),
        sums_(algebra.zeroed_sums(worker, matrix.columns * lanes_)) {}

  /// One target to a lane. A few columns at a time, so that the lanes of neighbouring targets meet in the
  /// cache.
  void load_targets(Index first, std::size_t count) {
    constexpr Index stretch = 128;
    const std::span<const MatrixRow> sources(
        matrix_.sources_of(first).data(),
        matrix_.first_source_of_target[first + count] - matrix_.first_source_of_target[first]);
    Index longest = 0;
    for (const MatrixRow& source : sources) {
      if (source.lead != no_index) ++sums_[source.lead * lanes_ + source.target - first];
      longest = std::max(longest, matrix_.panels[source.panel].end - source.start);
    }
    for (Index done = 0; done < longest; done += stretch) {
      for (const MatrixRow& source : sources) {
        const Panel& panel = matrix_.panels[source.panel];
        const Element* const values = coefficients(source);
        Accumulator* const lane = sums_ + source.target - first;
        const std::size_t lanes = lanes_;
        const Index end = panel.end - std::min(done, panel.end);
        for (Index j = std::max(source.start, end - std::min(stretch, end)); j < end; ++j)
          lane[panel.columns[j] * lanes] += values[j];
      }
    }
  }

  /// The sources come by panel. Those of one target draw the same multipliers.
  void load_combinations(const std::vector<MatrixRow>& sources, std::uint64_t seed,
                         std::span<const Index> ends) {
    constexpr std::size_t group = 120;
    Buffer<Accumulator> multipliers(std::min(group, sources.size()) * lanes_, algebra_.context.arena());
    std::vector<ScaledRow> rows;
    Index begin = no_index;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const MatrixRow& source = sources[i];
      Random random(Random(seed + source.target).next());
      Accumulator* const current = multipliers.data() + rows.size() * lanes_;
      std::generate_n(current, lanes_, [&] { return algebra_.field.random(random); });
      for (std::size_t lane = 0; lane < std::min(ends.size(), lanes_); ++lane) {
        if (source.target >= ends[lane]) current[lane] = 0;
      }
      if (source.lead != no_index) {
        for (std::size_t lane = 0; lane < lanes_; ++lane) sums_[source.lead * lanes_ + lane] += current[lane];
      }
      rows.push_back({coefficients(source), current});
      begin = std::min(begin, source.start);
      if (rows.size() < group && i + 1 < sources.size() && sources[i + 1].panel == source.panel) continue;
      const Panel& panel = matrix_.panels[source.panel];
      apply(panel, rows.data(), rows.size(), std::exchange(begin, no_index), panel.end);
      rows.clear();
    }
  }

  /// A panel's columns are updated as late as possible, when the multipliers of all rows above them are
  /// known. Returns for each pivot whether it was needed.
  std::vector<bool> reduce() {
    const std::vector<MatrixRow>& reducers = matrix_.reducers;
    std::vector<ScaledRow> active(reducers.size());
    std::vector<Index> active_count(matrix_.panels.size());
    std::vector<bool> used(matrix_.pivots);
    for (Index pivot = 0; pivot < matrix_.pivots; ++pivot) {
      const Index position = matrix_.reducer_of_pivot[pivot];
      const MatrixRow& reducer = reducers[position];
      ScaledRow* const rows = active.data() + matrix_.first_reducer_of_panel[reducer.panel];
      Index& count = active_count[reducer.panel];
      Accumulator* const multipliers = sums_ + pivot * lanes_;
      if (algebra_.kernels.normalize(algebra_.field, multipliers, lanes_, -1)) {
        rows[count++] = {coefficients(reducer), multipliers};
        used[pivot] = true;
      }
      if (count == 0) continue;
      const Panel& panel = matrix_.panels[reducer.panel];
      const bool is_last = position + 1 == reducers.size() || reducers[position + 1].panel != reducer.panel;
      apply(panel, rows, count, reducer.start, is_last ? panel.end : reducers[position + 1].start);
    }
    algebra_.context.tally(entries_ * lanes_);
    return used;
  }

  /// What the panels have cost so far.
  [[nodiscard]] double cost() const {
    return panel_cost(static_cast<double>(entries_), static_cast<double>(panel_columns_)) *
           batch_part(lanes_ / lane_step);
  }

  void extract(std::span<Element* const> rows) {
    constexpr std::size_t tile = 32;
    const std::size_t width = matrix_.free_columns();
    for (std::size_t begin = 0; begin < width; begin += tile) {
      const std::size_t count = std::min(tile, width - begin);
      Accumulator* const sums = sums_ + (matrix_.pivots + begin) * lanes_;
      algebra_.kernels.normalize(algebra_.field, sums, count * lanes_, 1);
      for (std::size_t lane = 0; lane < rows.size(); ++lane) {
        Element* const row = rows[lane] + begin;
        for (std::size_t j = 0; j < count; ++j) row[j] = static_cast<Element>(sums[j * lanes_ + lane]);
      }
    }
  }

 private:
  [[nodiscard]] const Element* coefficients(const MatrixRow& row) const {
    return operands_[matrix_.panels[row.panel].operand]->row(row.row);
  }

  void apply(const Panel& panel, const ScaledRow* rows, std::size_t count, Index begin, Index end) {
    if (begin >= end) return;
    algebra_.context.check_interrupt();
    entries_ += count * (end - begin);
    panel_columns_ += end - begin;
    algebra_.kernels.add_panel(algebra_.field, {sums_, lanes_, rows, count, panel.columns, begin, end});
  }

  Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  std::size_t lanes_;
  Accumulator* sums_;
  std::uint64_t entries_ = 0;
  std::uint64_t panel_columns_ = 0;
};

/// Deals the rows out in batches of equal size, and calls `load(reducer, first row, count)` for each.
template <class Load>
void reduce_batches(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                    std::span<Element* const> rows, std::vector<bool>* used_pivots, const Load& load) {
  constexpr double worth_a_thread = 30000;
  const std::size_t steps = divide_up(rows.size(), lane_step);
  const std::size_t threads = batch_cost(matrix) > worth_a_thread ? algebra.context.threads() : 1;
  const std::size_t batches = std::min(steps, round_up(divide_up(rows.size(), most_lanes), threads));
  // Rows meet only a part of the panels, which shows afterwards. Some of it is charged ahead.
  const double panels = panel_cost(matrix.entries, matrix.panel_columns) * batch_part(steps);
  double unpaid = -std::round(panels / 4);
  algebra.context.charge(batch_cost(matrix) * batch_part(steps) - panels - unpaid);
  std::mutex mutex;
  const auto run = [&](std::size_t batch, unsigned worker) {
    const std::size_t begin = steps * batch / batches * lane_step;
    const std::size_t end = std::min(rows.size(), steps * (batch + 1) / batches * lane_step);
    LaneReducer reducer(algebra, worker, matrix, operands, end - begin);
    load(reducer, begin, end - begin);
    const std::vector<bool> used = reducer.reduce();
    reducer.extract(rows.subspan(begin, end - begin));
    const std::lock_guard lock(mutex);
    unpaid += std::round(reducer.cost());  // Whole numbers add up alike in any order.
    for (std::size_t pivot = 0; used_pivots != nullptr && pivot < used.size(); ++pivot)
      (*used_pivots)[pivot] = (*used_pivots)[pivot] || used[pivot];
  };
  if (threads > 1) {
    algebra.context.parallel_for(batches, run);
  } else {
    for (std::size_t batch = 0; batch < batches; ++batch) run(batch, 0);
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

void reduce_combinations(Algebra& algebra, const Matrix& matrix, const Operands& operands, Index begin,
                         Index end, std::span<Element* const> rows, std::span<const Index> earlier_ends) {
  std::vector<MatrixRow> sources(matrix.sources.begin() + matrix.first_source_of_target[begin],
                                 matrix.sources.begin() + matrix.first_source_of_target[end]);
  std::ranges::stable_sort(sources, {}, &MatrixRow::panel);
  std::vector<std::uint64_t> seeds(divide_up(rows.size(), lane_step));
  for (std::uint64_t& seed : seeds) seed = algebra.context.random().next();
  reduce_batches(algebra, matrix, operands, rows, nullptr,
                 [&](LaneReducer& reducer, std::size_t first, std::size_t) {
                   reducer.load_combinations(sources, seeds[first / lane_step],
                                             earlier_ends.subspan(std::min(first, earlier_ends.size())));
                 });
}

double batch_cost(const Matrix& matrix) {
  return panel_cost(matrix.entries, matrix.panel_columns) + 50.0 * matrix.columns + 1000;
}

}  // namespace saturation
