#include "steps/matrix.hpp"

#include <numeric>
#include "call/context.hpp"

namespace saturation::core {

std::size_t Matrix::affordable_copies(std::size_t bytes, std::size_t other_bytes) const {
  constexpr std::size_t least = std::size_t{12} << 20;  // Less than a host takes before the call.
  const std::size_t own =
      (static_cast<std::size_t>(panel_columns) + basis_entries) * sizeof(Index) + other_bytes;
  return std::max<std::size_t>(std::max(least, own / 2) / (bytes + 1), 1);
}

void Matrix::index_rows(Context* context) {
  reducer_of_pivot.resize(pivots);
  std::atomic<std::uint64_t> reducer_entries = 0;
  in_ranges(context, reducers.size(), light_grain, [&](std::size_t begin, std::size_t end) {
    const auto goes_on = [&](std::size_t i) {
      return i > 0 && i < reducers.size() && reducers[i].panel == reducers[i - 1].panel;
    };
    Index first = begin;
    while (goes_on(first)) --first;
    std::uint64_t count = 0;
    for (Index i = begin; i < end; ++i) {
      if (i > begin && !goes_on(i)) first = i;
      const Tail tail = tail_of(reducers[i]);
      reducer_of_pivot[reducers[i].lead] = {tail, goes_on(i + 1) ? reducers[i + 1].start : tail.end, first};
      count += tail.end - tail.start + 1;
    }
    reducer_entries += count;
  });
  entries = static_cast<double>(reducer_entries);
  first_source_of_target.assign(targets + std::size_t{1}, 0);
  for (const MatrixRow& source : sources) {
    ++first_source_of_target[source.target + 1];
    entries += panels[source.panel].end - source.start + 1;
  }
  std::partial_sum(first_source_of_target.begin(), first_source_of_target.end(),
                   first_source_of_target.begin());
  std::uint64_t count = 0;
  for (const Panel& panel : panels) count += panel.end - panel.begin;
  panel_columns = static_cast<double>(count);
}

Index* Matrix::allocate_columns(std::size_t end, std::size_t begin) {
  const std::size_t count = end - begin;
  if (storage_.empty() || used_ + count > storage_.back().size()) {
    const std::size_t doubled =
        storage_.empty() ? 128 : std::min<std::size_t>(2 * storage_.back().size(), 1U << 20);
    storage_.emplace_back(std::max(count, doubled), arena, Contents::unset);
    used_ = 0;
  }
  used_ += count;
  return reinterpret_cast<Index*>(reinterpret_cast<std::uintptr_t>(storage_.back().data() + used_) -
                                  end * sizeof(Index));
}

Matrix Matrix::restricted(const std::vector<Index>& kept_targets, const std::vector<bool>& kept_pivots,
                          std::vector<Index>& free_column) const {
  Matrix result(arena);
  result.targets = kept_targets.size();
  std::ranges::copy_if(reducers, std::back_inserter(result.reducers),
                       [&](const MatrixRow& row) { return kept_pivots[row.lead]; });
  result.pivots = result.reducers.size();
  for (Index target = 0; target < result.targets; ++target) {
    for (const MatrixRow& source : sources_of(kept_targets[target]))
      result.sources.emplace_back(source).target = target;
  }
  std::vector<Index> begins(panels.size(), no_index);
  std::vector<bool> kept(columns);
  for (const auto* rows : {&result.reducers, &result.sources}) {
    for (const MatrixRow& row : *rows) {
      const Panel& panel = panels[row.panel];
      for (Index j = row.start; j < std::min(begins[row.panel], panel.end); ++j)
        kept[panel.columns[j]] = true;
      begins[row.panel] = std::min(begins[row.panel], row.start);
      if (row.lead != no_index) kept[row.lead] = true;
    }
  }
  std::copy(kept_pivots.begin(), kept_pivots.end(), kept.begin());
  result.columns = std::count(kept.begin(), kept.end(), true) + 1;
  std::vector<Index> renumbered(columns);
  for (Index column = 0, next = 0; column < columns; ++column)
    renumbered[column] = kept[column] ? next++ : result.columns - 1;
  free_column.clear();
  for (Index column = pivots; column < columns; ++column)
    free_column.push_back(renumbered[column] - result.pivots);

  std::vector<Index> new_panel(panels.size());
  for (Index i = 0; i < panels.size(); ++i) {
    if (begins[i] == no_index) continue;
    new_panel[i] = result.panels.size();
    const Panel panel{panels[i].operand, begins[i], panels[i].end, result.allocate_columns(panels[i].end)};
    for (Index j = panel.begin; j < panel.end; ++j) panel.columns[j] = renumbered[panels[i].columns[j]];
    result.panels.push_back(panel);
  }
  for (auto* rows : {&result.reducers, &result.sources}) {
    for (MatrixRow& row : *rows) {
      row.panel = new_panel[row.panel];
      if (row.lead != no_index) row.lead = renumbered[row.lead];
    }
  }
  result.index_rows();
  return result;
}

double panel_cost(double entries, double columns) {
  constexpr double per_column = 3.6;  // Its sums are read, folded and written.
  return price(Cost::panel_entry, entries + per_column * columns);
}

double batch_cost(const Matrix& matrix) {
  constexpr double per_column = 45;  // Its sums are cleared, and reduced at the end.
  constexpr double per_batch = 900;
  return panel_cost(matrix.entries, matrix.panel_columns) +
         price(Cost::panel_entry, per_column * matrix.columns + per_batch);
}

}  // namespace saturation::core
