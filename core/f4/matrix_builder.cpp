#include "f4/matrix_builder.hpp"

#include <numeric>

#include "call/assertion.hpp"

namespace saturation {
namespace {

/// Where nothing cancels a trial reduction is wasted, so it gets only this part of the work of the closure.
constexpr double trial_share = 0.04;
/// Setting a trial up takes some microseconds, which smaller matrices would notice.
constexpr double trial_threshold = 3e4;

/// Short blocks first. Within a block the largest lead comes first: it needs the smallest multiplier, so
/// neighbouring monomials agree on multipliers and fill the same panels.
Rows by_preference(Rows rows) {
  std::ranges::sort(rows, {}, [](const Row& row) {
    return std::tuple(row.block->support.size(), row.block->coefficients->id, row.index, *row.lead());
  });
  return rows;
}

}  // namespace

Reducers::Reducers(const Ring& ring, const Kernels& kernels, Rows rows)
    : rows_(by_preference(std::move(rows))), leads_(ring, kernels, leads_of(ring, rows_)) {}

MatrixBuilder::MatrixBuilder(Algebra& algebra, const Ring& ring, const Reducers& reducers)
    : algebra_(algebra),
      context_(algebra.context),
      ring_(ring),
      reducers_(reducers),
      columns_(ring.words()),
      multipliers_(ring.list()),
      panel_keys_(ring.words() + 1),
      key_(ring.words() + 1),
      product_(ring.one()) {  // Small matrices spend their time in the allocator.
  constexpr std::size_t few = 16;
  matrix_.arena = context_.arena();
  matrix_.panels.reserve(few);
  matrix_.reducers.reserve(few);
  matrix_.sources.reserve(few);
  operands_.reserve(few);
  blocks_.reserve(few);
  multipliers_.reserve(few);
  filled_from_.reserve(few);
  unfilled_.reserve(few);
}

void MatrixBuilder::expect_columns(std::size_t count) {
  columns_.reserve(count);
  matrix_.reducers.reserve(2 * count);
}

Index MatrixBuilder::panel_for(const Row& row, const Word* multiplier) {
  const Block& block = *row.block;
  Index panel = matrix_.panels.size();
  if (block.starts.size() > 1) {
    for (std::size_t i = 0; i < ring_.words(); ++i) key_[i] = multiplier[i];
    key_.back() = reinterpret_cast<std::uintptr_t>(&block);
    const Index key = panel_keys_.insert(key_.data());
    if (key == panel_of_key_.size()) panel_of_key_.push_back(panel);
    panel = panel_of_key_[key];
  }
  if (panel == matrix_.panels.size()) {
    const Index width = block.support.size();
    matrix_.panels.push_back({panel, width, width, matrix_.allocate_columns(width)});
    operands_.push_back(block.coefficients.get());
    blocks_.push_back(&block);
    multipliers_.push_back(multiplier);
    filled_from_.push_back(width);
  }
  Index& begin = matrix_.panels[panel].begin;
  if (row.start() < begin) {
    if (begin == filled_from_[panel]) unfilled_.push_back(panel);
    begin = row.start();
  }
  return panel;
}

void MatrixBuilder::add(const Row& row, const Word* multiplier, bool tail_only) {
  Index lead = no_index;
  if (row.has_lead() && !tail_only) {
    ring_.multiply(row.lead(), multiplier, product_.data());
    lead = columns_.insert(product_.data());
  }
  matrix_.sources.push_back({panel_for(row, multiplier), row.index, row.start(), lead, matrix_.targets - 1});
}

void MatrixBuilder::add_each(std::span<const Row> rows) {
  const std::vector<Word> one = ring_.one();
  for (const Row& row : rows) {
    new_target();
    add(row, one.data());
  }
}

double MatrixBuilder::lookup_cost() const {
  // A lookup takes three times as long once the table has outgrown the second-level cache.
  const double per_word = columns_.size() < (1U << 15) ? 1.25 : 3.75;
  return static_cast<double>(std::max<std::size_t>(ring_.words(), 2)) * per_word;
}

/// Fills in the columns of a panel that exist, and counts the others. Any thread may call it.
std::size_t MatrixBuilder::look_up(Index index) const {
  const Panel& panel = matrix_.panels[index];
  return columns_.find_products(multipliers_[index], blocks_[index]->support, panel.begin,
                                filled_from_[index], panel.columns);
}

/// Inserts the products that a lookup has missed.
void MatrixBuilder::fill_panel(Index index, std::size_t missing) {
  const Panel& panel = matrix_.panels[index];
  for (Index j = panel.begin; missing > 0; ++j) {
    if (panel.columns[j] != no_index) continue;
    ring_.multiply(multipliers_[index], blocks_[index]->support[j], product_.data());
    panel.columns[j] = columns_.insert(product_.data());
    --missing;
  }
  filled_from_[index] = panel.begin;
}

/// Threads look the products up in batches; the few that are new are then inserted in turn, so that the
/// numbering does not depend on the threads.
void MatrixBuilder::fill_panels() {
  constexpr std::size_t lookups_per_thread = 8192;
  std::vector<std::size_t> missing(unfilled_.size());
  for (std::size_t first = 0, last = 0; first < unfilled_.size(); first = last) {
    const std::size_t batch =
        context_.threads() == 1 ? 1 : std::min(4 * columns_.size(), 32 * lookups_per_thread);
    std::size_t lookups = 0;
    for (; last < unfilled_.size() && lookups <= batch; ++last) {
      lookups += filled_from_[unfilled_[last]] - matrix_.panels[unfilled_[last]].begin;
    }
    context_.charge(static_cast<double>(lookups) * lookup_cost());
    context_.parallel_ranges(last - first, (last - first) * lookups_per_thread / (lookups + 1),
                             [&](std::size_t begin, std::size_t end) {
                               for (std::size_t i = first + begin; i < first + end; ++i)
                                 missing[i] = look_up(unfilled_[i]);
                             });
    for (std::size_t i = first; i < last; ++i) fill_panel(unfilled_[i], missing[i]);
  }
  unfilled_.clear();
}

double MatrixBuilder::column_cost() const {
  // Each column is inserted, sought among the leads and sorted.
  const std::size_t scan = std::min<std::size_t>(reducers_.rows().size(), 16384) / 32;
  return static_cast<double>(130 + 10 * ring_.words() + scan);
}

void MatrixBuilder::add_reducer(Index column, Index divisor) {
  const Row& row = reducers_.rows()[divisor];
  ring_.divide(columns_[column], row.lead(), product_.data());
  reducer_of_[column] = matrix_.reducers.size();
  matrix_.reducers.push_back({panel_for(row, product_.data()), row.index, row.start(), column, no_index});
}

void MatrixBuilder::add_reducers(std::size_t begin, std::size_t end) {
  constexpr std::size_t searches_per_thread = 256;
  context_.charge(static_cast<double>(end - begin) * column_cost());
  std::vector<Index> divisors(end - begin);
  context_.parallel_ranges(end - begin, searches_per_thread, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      context_.check_interrupt();
      divisors[i] = reducers_.leads().find(columns_[begin + i]);
    }
  });
  reducer_of_.resize(columns_.size(), no_index);
  for (Index column = begin; column < end; ++column) {
    if (divisors[column - begin] != no_index && reducer_of_[column] == no_index)
      add_reducer(column, divisors[column - begin]);
  }
}

void MatrixBuilder::add_tail(TrialReduction& trial, const MatrixRow& row) {
  const Panel& panel = matrix_.panels[row.panel];
  trial.add({panel.columns + row.start, panel.columns + panel.end},
            operands_[row.panel]->row(row.row) + row.start);
}

/// Lets the trial go on while it has cost less than `allowance`, and finds reducers for the columns from
/// `examined` on as it meets them. True if it has ended.
bool MatrixBuilder::add_needed_reducers(TrialReduction& trial, std::size_t examined, double allowance) {
  for (; trial.sources < matrix_.sources.size(); ++trial.sources) {
    if (trial.net_cost() > allowance) return false;
    const MatrixRow& source = matrix_.sources[trial.sources];
    trial.start_source(source.target, source.lead);
    add_tail(trial, source);
  }
  while (trial.net_cost() <= allowance) {
    const Index column = trial.next_column();
    if (column == no_index) return true;
    if (column >= examined) {
      context_.charge(column_cost());
      reducer_of_.resize(columns_.size(), no_index);
      if (const Index divisor = reducers_.leads().find(columns_[column]); divisor != no_index)
        add_reducer(column, divisor);
      for (const Index index : unfilled_) {
        context_.charge(lookup_cost() * (filled_from_[index] - matrix_.panels[index].begin));
        fill_panel(index, look_up(index));
      }
      unfilled_.clear();
    }
    if (reducer_of_[column] != no_index) add_tail(trial, matrix_.reducers[reducer_of_[column]]);
  }
  return false;
}

MonomialList MatrixBuilder::sort_columns() {
  matrix_.pivots = matrix_.reducers.size();
  matrix_.columns = columns_.size();
  reducer_of_.resize(columns_.size(), no_index);
  std::vector<Index> places(matrix_.panels.size());
  for (const MatrixRow& reducer : matrix_.reducers) ++places[reducer.panel];
  std::exclusive_scan(places.begin(), places.end(), places.begin(), Index{0});

  // Dealing the reducers out by descending lead sorts each panel by row.
  std::vector<MatrixRow> reducers(matrix_.pivots);
  std::vector<Index> position(columns_.size());
  MonomialList free_monomials = ring_.list();
  free_monomials.reserve(matrix_.free_columns());
  Index pivot = 0;
  for (const Index column : ring_.descending(columns_.monomials(), &context_)) {
    if (reducer_of_[column] == no_index) {
      position[column] = matrix_.pivots + free_monomials.size();
      free_monomials.push_back(columns_[column]);
    } else {
      MatrixRow& row = matrix_.reducers[reducer_of_[column]];
      row.lead = position[column] = pivot++;
      reducers[places[row.panel]++] = row;
    }
  }
  matrix_.reducers = std::move(reducers);
  for (MatrixRow& source : matrix_.sources) {
    if (source.lead != no_index) source.lead = position[source.lead];
  }
  const std::size_t grain = matrix_.panels.size() * 2048 / (columns_.size() + 1);
  context_.parallel_ranges(matrix_.panels.size(), grain, [&](std::size_t begin, std::size_t end) {
    for (const Panel panel : std::span(matrix_.panels).subspan(begin, end - begin)) {
      context_.check_interrupt();
      for (Index j = panel.begin; j < panel.end; ++j) panel.columns[j] = position[panel.columns[j]];
    }
  });
  return free_monomials;
}

// The closure under reducers can be huge where nearly all of it cancels, so a trial reduction runs beside it.
// Whichever ends first has found all the reducers that are needed.
MacaulayMatrix MatrixBuilder::symbolic_preprocessing() && {
  context_.charge(static_cast<double>(3000 + 60 * matrix_.sources.size()));
  fill_panels();
  double source_entries = 0;
  for (const MatrixRow& source : matrix_.sources)
    source_entries += matrix_.panels[source.panel].end - source.start + 1;
  std::optional<TrialReduction> trial;
  double work = 0;
  for (std::size_t examined = 0; examined < columns_.size();) {
    const double before = context_.work();
    const std::size_t begin = std::exchange(examined, columns_.size());
    add_reducers(begin, examined);
    fill_panels();
    work += context_.work() - before;
    if (!trial && work > trial_threshold &&
        trial_share * work > TrialReduction::entry_cost * source_entries &&
        TrialReduction::applies(algebra_, matrix_.targets))
      trial.emplace(algebra_, ring_, columns_, matrix_.targets);
    if (trial && examined < columns_.size() && add_needed_reducers(*trial, examined, trial_share * work))
      break;
  }
  MonomialList free_monomials = sort_columns();
  matrix_.index_rows();
  assert_that("a reducer's lead lies above its other terms", [&] {
    return std::ranges::all_of(matrix_.reducers, [&](const MatrixRow& row) {
      const Panel& panel = matrix_.panels[row.panel];
      return row.start == panel.end || row.lead < panel.columns[row.start];
    });
  });
  return {std::move(matrix_), std::move(operands_), std::move(free_monomials)};
}

}  // namespace saturation
