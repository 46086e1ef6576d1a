#include "numeric/linear/sparse.hpp"
#include <cstring>
#include <numeric>

namespace SATURATION_MODEL {
namespace {

/// What visiting an entry costs beside adding one.
constexpr double operations_per_visit = 6;

void make_monic(const Field field, SparseRow& row) {
  if (row.empty() || row.front().value == 1) return;
  const Element factor = field.inverse(row.front().value);
  for (Entry& entry : row) entry.value = field.multiply(entry.value, factor);
}

}  // namespace

std::optional<Entry> SparseAccumulator::pop() {
  const auto next_mark = [](std::vector<Mark>& marks, std::size_t begin, std::size_t end) {
    if (begin == end) return end;
    const void* const found = std::memchr(marks.data() + begin, static_cast<int>(Mark::set), end - begin);
    return found == nullptr ? end : static_cast<const Mark*>(found) - marks.data();
  };
  for (;;) {
    for (; position_ % line != 0 || (position_ < sums_.size() && lines_[position_ / line] == Mark::set);) {
      const Index column = position_++;
      const Accumulator sum = std::exchange(sums_[column], 0);
      if (position_ % line == 0) lines_[column / line] = Mark::none;
      if (sum == 0) continue;
      if (const Element value = field_.reduce(sum); value != 0) return Entry{column, value};
    }
    const std::size_t first = position_ / line;
    const std::size_t current = next_mark(pages_, first / page, pages_.size());
    if (current == pages_.size()) break;
    const std::size_t end = (current + 1) * page;
    position_ = line * next_mark(lines_, std::max(first, current * page), end);
    if (position_ == line * end) pages_[current] = Mark::none;
  }
  position_ = 0;
  context_.tally(std::exchange(multiply_adds_, 0));
  return std::nullopt;
}

std::size_t affordable_accumulators(const Algebra& algebra, const Matrix& matrix) {
  return std::min<std::size_t>(
      algebra.context.threads(),
      std::max<std::size_t>(matrix.affordable_copies(matrix.columns * sizeof(Accumulator)), 2));
}

SparseAccumulator& SparseAccumulators::operator[](std::size_t slot) {
  if (!rows_[slot]) rows_[slot] = std::make_unique<SparseAccumulator>(algebra_, width_);
  return *rows_[slot];
}

SparseReducer::SparseReducer(const Algebra& algebra, const Matrix& matrix, const Operands& operands,
                             const SparseEchelon* form)
    : algebra_(algebra),
      matrix_(matrix),
      operands_(operands),
      form_(form),
      rows_(algebra, matrix.columns, affordable_accumulators(algebra, matrix)) {}

/// `spend(operations)` says whether to go on.
template <class Spend>
std::optional<SparseRow> SparseReducer::remainder(SparseAccumulator& row, Index target,
                                                  std::vector<bool>* used_pivots, const Spend& spend) const {
  const auto add_tail = [&](const Tail& tail, Element factor) {
    row.add(tail.columns + tail.start, values_of(*operands_[tail.operand], tail.row) + tail.start,
            tail.end - tail.start, factor);
    return spend(tail.end - tail.start + operations_per_visit);
  };
  for (const MatrixRow& source : matrix_.sources_of(target)) {
    if (source.lead != no_index) row.add(source.lead, 1);
    add_tail(matrix_.tail_of(source), 1);
  }
  SparseRow result;
  while (const std::optional<Entry> entry = row.pop()) {
    if (entry->column >= matrix_.pivots) {
      const Index column = entry->column - matrix_.pivots;
      if (const SparseRow* const tail = form_ != nullptr ? form_->tail_of(column) : nullptr) {
        row.add(*tail, algebra_.field.negate(entry->value), matrix_.pivots);
        spend(static_cast<double>(tail->size()) + operations_per_visit);
      } else {
        result.push_back({column, entry->value});
      }
      continue;
    }
    if (used_pivots != nullptr) (*used_pivots)[entry->column] = true;
    // Once a row has filled in, it meets nearly every pivot.
    if (constexpr Index ahead = 6; entry->column + ahead < matrix_.pivots) {
      const Tail& soon = matrix_.reducer_of_pivot[entry->column + ahead];
      __builtin_prefetch(soon.columns + soon.start);
      __builtin_prefetch(&operands_[soon.operand]);
    }
    if (add_tail(matrix_.reducer_of_pivot[entry->column], algebra_.field.negate(entry->value))) continue;
    while (row.pop()) {
    }
    return std::nullopt;
  }
  spend(operations_per_visit * static_cast<double>(result.size()));
  // Most rows keep their lead in the form, which takes them in on one thread.
  if (form_ != nullptr) make_monic(algebra_.field, result);
  return result;
}

std::vector<SparseRow> SparseReducer::reduce(std::span<const Index> targets, double budget,
                                             std::vector<bool>* used_pivots) {
  constexpr double between_charges = 1e4;  // Some ten microseconds.
  constexpr double least_in_a_wave = 1e3;  // For each target. Handing it to a thread costs a tenth of that.
  constexpr double longest_wave = 2e7;     // Rivals and memory are not looked after meanwhile.
  constexpr std::size_t widest_wave = 64;
  constexpr double unevenness = 4;  // Of the costs of one wave's targets.
  Context& context = algebra_.context;
  const double before = operations;
  double charged = operations;
  std::vector<std::optional<SparseRow>> found(targets.size());
  if (targets.size() == 1) {
    found.front() = remainder(rows_[0], targets.front(), used_pivots, [&](double more) {
      if ((operations += more) > charged + between_charges)
        context.charge(Cost::sparse_entry, operations - std::exchange(charged, operations));
      return operations <= budget;
    });
  } else {
    const double each = unevenness * (budget - operations) / static_cast<double>(targets.size());
    std::vector<double> costs(targets.size());
    const auto reduce_target = [&](std::size_t i, unsigned slot) {
      double own = 0;
      found[i] = remainder(rows_[slot], targets[i], nullptr, [&](double more) {
        context.check_interrupt();
        return (own += more) <= each;
      });
      costs[i] = own;
    };
    context.pool().run(targets.size(), reduce_target, rows_.size());
    operations = std::accumulate(costs.begin(), costs.end(), operations);
  }
  context.charge(Cost::sparse_entry, operations - charged);
  const double cost = operations - before;
  const bool is_worth_threads =
      used_pivots == nullptr && cost > least_in_a_wave * static_cast<double>(targets.size());
  wave_ = is_worth_threads && cost < longest_wave ? std::min(2 * wave_, widest_wave) : divide_up(wave_, 2);
  std::vector<SparseRow> rows;
  for (std::optional<SparseRow>& row : found) {
    if (!row) break;
    rows.push_back(std::move(*row));
  }
  return rows;
}

/// Replaces the row by its remainder, and returns the operations.
double SparseEchelon::reduce(SparseRow& row, unsigned slot) {
  if (std::ranges::all_of(row, [&](Entry entry) { return row_of_pivot_[entry.column] == no_index; }))
    return 0;
  SparseAccumulator& sums = rows_[slot];
  sums.add(row, 1);
  SparseRow result;
  double cost = 0;
  while (const std::optional<Entry> entry = sums.pop()) {
    cost += operations_per_visit;
    const Index reducer = row_of_pivot_[entry->column];
    if (reducer == no_index) {
      result.push_back(*entry);
      continue;
    }
    sums.add(tails_[reducer], algebra_.field.negate(entry->value));
    cost += static_cast<double>(tails_[reducer].size());
  }
  row = std::move(result);
  return cost;
}

bool SparseEchelon::insert(SparseRow row) {
  const double cost = reduce(row, 0);
  operations += cost;
  algebra_.context.charge(Cost::sparse_entry, cost);
  if (row.empty()) return false;
  make_monic(algebra_.field, row);
  row_of_pivot_[row.front().column] = tails_.size();
  row.erase(row.begin());
  entries_ += static_cast<double>(row.size());
  tails_.push_back(std::move(row));
  return true;
}

// A reduced tail meets no pivot. So a row needs only those whose pivots it meets at the start, and the rows
// of one level in that order do not need each other.
void SparseEchelon::reduce_tails() {
  constexpr std::size_t entries_per_thread = 1000;  // Each is added, visited and stored.
  constexpr std::size_t most_at_once = 256;         // Rivals and memory are not looked after meanwhile.
  std::vector<Index> levels(rank());
  std::vector<std::vector<Index>> rows_of_level;
  for (Index column = row_of_pivot_.size(); column-- > 0;) {
    const Index row = row_of_pivot_[column];
    if (row == no_index) continue;
    for (const Entry& entry : tails_[row]) {
      if (const Index other = row_of_pivot_[entry.column]; other != no_index)
        levels[row] = std::max(levels[row], levels[other] + 1);
    }
    if (levels[row] > rows_of_level.size()) rows_of_level.emplace_back();
    if (levels[row] > 0) rows_of_level[levels[row] - 1].push_back(row);
  }
  Context& context = algebra_.context;
  for (const std::vector<Index>& rows : rows_of_level) {
    for (std::size_t first = 0; first < rows.size(); first += most_at_once) {
      const std::size_t count = std::min(most_at_once, rows.size() - first);
      const std::size_t slots = 1 + static_cast<std::size_t>(entries_) * count / rank() / entries_per_thread;
      std::atomic<std::uint64_t> cost = 0;
      const auto reduce_tail = [&](std::size_t i, unsigned slot) {
        context.check_interrupt();
        cost += static_cast<std::uint64_t>(reduce(tails_[rows[first + i]], slot));
      };
      context.pool().run(count, reduce_tail, std::min(slots, rows_.size()));
      context.charge(Cost::sparse_entry, cost.load());
    }
  }
}

ReducedRows SparseEchelon::finish(bool is_reduced) && {
  if (is_reduced) reduce_tails();
  ReducedRows result;
  result.width = row_of_pivot_.size();
  for (Index column = 0; column < result.width; ++column) {
    if (row_of_pivot_[column] != no_index) result.pivots.push_back(column);
  }
  for (const Index pivot : result.pivots) result.sparse.push_back(std::move(tails_[row_of_pivot_[pivot]]));
  return result;
}

}  // namespace SATURATION_MODEL
