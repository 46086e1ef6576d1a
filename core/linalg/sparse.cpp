#include "linalg/sparse.hpp"

namespace saturation {
namespace {

/// What visiting an entry costs beside adding one.
constexpr double operations_per_visit = 6;

}  // namespace

std::optional<Entry> SparseAccumulator::pop() {
  for (; position_ < summary_.size(); ++position_) {
    for (Word& summary = summary_[position_]; summary != 0;) {
      const std::size_t word = 64 * position_ + std::countr_zero(summary);
      const Index column = 64 * word + std::countr_zero(occupied_[word]);
      occupied_[word] &= occupied_[word] - 1;
      if (occupied_[word] == 0) summary &= summary - 1;
      const Element value = field_.reduce(std::exchange(sums_[column], 0));
      if (value != 0) return Entry{column, value};
    }
  }
  position_ = 0;
  return std::nullopt;
}

void SparseReducer::add_tail(const MatrixRow& row, Element factor) {
  const Panel& panel = matrix_.panels[row.panel];
  const Element* const values = operands_[panel.operand]->row(row.row);
  for (Index j = row.start; j < panel.end; ++j) row_.add(panel.columns[j], Accumulator{factor} * values[j]);
  const double count = panel.end - row.start + operations_per_visit;
  operations += count;
  algebra_.context.charge(sparse_operation_cost * count);
}

std::optional<SparseRow> SparseReducer::reduce(Index target, double budget, std::vector<bool>* used_pivots) {
  for (const MatrixRow& source : matrix_.sources_of(target)) {
    if (source.lead != no_index) row_.add(source.lead, 1);
    add_tail(source, 1);
  }
  SparseRow result;
  while (const std::optional<Entry> entry = row_.pop()) {
    if (entry->column >= matrix_.pivots) {
      result.push_back({entry->column - matrix_.pivots, entry->value});
      continue;
    }
    if (operations > budget) return std::nullopt;
    if (used_pivots != nullptr) (*used_pivots)[entry->column] = true;
    add_tail(matrix_.reducers[matrix_.reducer_of_pivot[entry->column]], -entry->value);
  }
  const double visits = operations_per_visit * static_cast<double>(result.size());
  operations += visits;
  algebra_.context.charge(2 * sparse_operation_cost *
                          visits);  // Each entry is visited again when it is stored.
  return result;
}

SparseRow SparseEchelon::remainder(const SparseRow& row) {
  const double before = operations;
  if (std::ranges::all_of(row, [&](Entry entry) { return row_of_pivot_[entry.column] == no_index; }))
    return row;
  for (const auto [column, value] : row) row_.add(column, value);
  SparseRow result;
  while (const std::optional<Entry> entry = row_.pop()) {
    operations += operations_per_visit;
    const Index reducer = row_of_pivot_[entry->column];
    if (reducer == no_index) {
      result.push_back(*entry);
      continue;
    }
    for (const auto [column, value] : tails_[reducer]) row_.add(column, -Accumulator{entry->value} * value);
    operations += static_cast<double>(tails_[reducer].size());
  }
  algebra_.context.charge(sparse_operation_cost * (operations - before));
  return result;
}

bool SparseEchelon::insert(const SparseRow& row) {
  SparseRow rest = remainder(row);
  if (rest.empty()) return false;
  const Entry pivot = rest.front();
  rest.erase(rest.begin());
  if (const Element factor = algebra_.field.inverse(pivot.value); factor != 1) {
    for (Entry& entry : rest) entry.value = algebra_.field.multiply(entry.value, factor);
  }
  row_of_pivot_[pivot.column] = tails_.size();
  tails_.push_back(std::move(rest));
  return true;
}

ReducedRows SparseEchelon::finish(bool reduce) && {
  ReducedRows result;
  result.width = row_of_pivot_.size();
  for (Index column = result.width; column-- > 0;) {
    const Index row = row_of_pivot_[column];
    if (row == no_index) continue;
    if (reduce) tails_[row] = remainder(tails_[row]);
    result.pivots.push_back(column);
  }
  std::ranges::reverse(result.pivots);
  for (const Index pivot : result.pivots) result.sparse.push_back(std::move(tails_[row_of_pivot_[pivot]]));
  return result;
}

}  // namespace saturation
