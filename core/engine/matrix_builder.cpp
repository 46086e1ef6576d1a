#include "engine/matrix_builder.hpp"

#include <numeric>

namespace saturation::core {
namespace {

/// Where nothing cancels a trial reduction is wasted, so it gets only this part of the work of the closure.
constexpr double trial_share = 0.04;
/// Setting a trial up takes some microseconds, which smaller matrices would notice.
constexpr double trial_threshold = 3e4;

/// Short blocks first. Within a block the largest lead comes first: it needs the smallest multiplier, so
/// neighbouring monomials agree on multipliers and fill the same panels.
Polynomials by_preference(Polynomials rows) {
  std::ranges::sort(rows, {}, [](const Polynomial& row) {
    return std::tuple(row.block->support.size(), row.block->coefficients->id, row.index, *row.lead());
  });
  return rows;
}

}  // namespace

Basis::Basis(const Ring& ring, Polynomials elements)
    : elements_(by_preference(std::move(elements))), leads_(ring, leads_of(ring, elements_)) {}

MatrixBuilder::MatrixBuilder(Context& context, Arithmetic& arithmetic, const Ring& ring,
                             const Basis& reducers)
    : arithmetic_(arithmetic),
      context_(context),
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

Index MatrixBuilder::panel_for(const Polynomial& row, const Word* multiplier) {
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

void MatrixBuilder::add(const Polynomial& row, const Word* multiplier, bool tail_only) {
  assert_that("there is a target to add to", [&] { return matrix_.targets > 0; });
  Index lead = no_index;
  if (row.has_lead() && !tail_only) {
    ring_.multiply(row.lead(), multiplier, product_.data());
    lead = columns_.insert(product_.data());
  }
  matrix_.sources.push_back({panel_for(row, multiplier), row.index, row.start(), lead, matrix_.targets - 1});
}

void MatrixBuilder::add_each(std::span<const Polynomial> rows) {
  const std::vector<Word> one = ring_.one();
  for (const Polynomial& row : rows) {
    new_target();
    add(row, one.data());
  }
}

std::size_t MatrixBuilder::words_per_lookup() const {
  // A lookup takes three times as long once the table has outgrown the second-level cache.
  return std::max<std::size_t>(ring_.words(), 2) * (columns_.size() < (1U << 15) ? 1 : 3);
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
  constexpr std::size_t lookups_per_thread = 4096;
  std::vector<std::size_t> missing(unfilled_.size());
  for (std::size_t first = 0, last = 0; first < unfilled_.size(); first = last) {
    // A product that is new is missed by all panels of its batch, so batches are no larger than the threads
    // need.
    const std::size_t batch =
        context_.threads() == 1
            ? 1
            : std::min<std::size_t>(4 * columns_.size(), 4 * context_.threads() * lookups_per_thread);
    std::size_t lookups = 0;
    for (; last < unfilled_.size() && lookups <= batch; ++last) {
      lookups += filled_from_[unfilled_[last]] - matrix_.panels[unfilled_[last]].begin;
    }
    context_.charge(Cost::lookup, lookups * words_per_lookup());
    context_.parallel_ranges(last - first, (last - first) * lookups_per_thread / (lookups + 1),
                             [&](std::size_t begin, std::size_t end) {
                               for (std::size_t i = first + begin; i < first + end; ++i)
                                 missing[i] = look_up(unfilled_[i]);
                             });
    for (std::size_t i = first; i < last; ++i) fill_panel(unfilled_[i], missing[i]);
  }
  unfilled_.clear();
}

double MatrixBuilder::weight_of_column() const {
  constexpr double words = 13;  // So many more double the cost.
  return 1 + static_cast<double>(ring_.words()) / words;
}

void MatrixBuilder::add_reducer(Index column, Index divisor) {
  const Polynomial& row = reducers_.elements()[divisor];
  ring_.divide(columns_[column], row.lead(), product_.data());
  reducer_of_[column] = matrix_.reducers.size();
  matrix_.reducers.push_back({panel_for(row, product_.data()), row.index, row.start(), column, no_index});
}

void MatrixBuilder::add_reducers(std::size_t begin, std::size_t end) {
  constexpr std::size_t searches_per_thread = 256;
  context_.charge(Cost::column, static_cast<double>(end - begin) * weight_of_column());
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

void MatrixBuilder::add_tail(Trial& trial, const MatrixRow& row) {
  const Panel& panel = matrix_.panels[row.panel];
  trial.add({panel.columns + row.start, panel.columns + panel.end}, *operands_[row.panel], row.row,
            row.start);
}

/// Lets the trial go on while it has cost less than `allowance`, and finds reducers for the columns from
/// `examined` on as it meets them. True if it has ended.
bool MatrixBuilder::add_needed_reducers(Trial& trial, std::size_t examined, double allowance) {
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
      context_.charge(Cost::column, weight_of_column());
      reducer_of_.resize(columns_.size(), no_index);
      if (const Index divisor = reducers_.leads().find(columns_[column]); divisor != no_index)
        add_reducer(column, divisor);
      for (const Index index : unfilled_) {
        context_.charge(Cost::lookup,
                        words_per_lookup() * (filled_from_[index] - matrix_.panels[index].begin));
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
  const std::vector<Index> order = ring_.descending(columns_.monomials(), &context_);
  for (const Index column : order) {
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
  if (context_.threads() > 1) {
    matrix_.places.resize(order.size());
    for (Index place = 0; place < order.size(); ++place) matrix_.places[position[order[place]]] = place;
    if (!have_ascending_sources()) matrix_.places.clear();
  }
  return free_monomials;
}

/// Only the monomials of reducers are bound to descend.
bool MatrixBuilder::have_ascending_sources() const {
  constexpr std::size_t panels_per_thread = 16;
  std::vector<bool> is_seen(matrix_.panels.size());
  std::vector<const Panel*> panels;
  for (const MatrixRow& source : matrix_.sources) {
    if (!is_seen[source.panel]) panels.push_back(&matrix_.panels[source.panel]);
    is_seen[source.panel] = true;
  }
  std::atomic<bool> ascend = true;
  context_.parallel_ranges(panels.size(), panels_per_thread, [&](std::size_t begin, std::size_t end) {
    for (const Panel* const panel : std::span(panels).subspan(begin, end - begin)) {
      if (!std::ranges::is_sorted(panel->columns + panel->begin, panel->columns + panel->end, {},
                                  [&](Index column) { return matrix_.places[column]; }))
        ascend = false;
    }
  });
  return ascend;
}

// The closure under reducers can be huge where nearly all of it cancels, so a trial reduction runs beside it.
// Whichever ends first has found all the reducers that are needed.
MacaulayMatrix MatrixBuilder::symbolic_preprocessing() && {
  context_.charge(Cost::row, 50 + matrix_.sources.size());
  fill_panels();
  double source_entries = 0;
  for (const MatrixRow& source : matrix_.sources)
    source_entries += matrix_.panels[source.panel].end - source.start + 1;
  std::unique_ptr<Trial> trial;
  double work = 0;
  for (std::size_t examined = 0; examined < columns_.size();) {
    const double before = context_.work();
    const std::size_t begin = std::exchange(examined, columns_.size());
    add_reducers(begin, examined);
    fill_panels();
    work += context_.work() - before;
    if (!trial && work > trial_threshold && trial_share * work > Trial::entry_cost * source_entries &&
        Trial::applies(context_, matrix_.targets))
      trial = arithmetic_.trial(ring_, columns_, matrix_.targets);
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

MacaulayMatrix side_by_side(const Ring& ring, const Polynomials& inputs) {
  MacaulayMatrix matrix{{}, {}, ring.list()};
  Matrix& shape = matrix.shape;
  shape.targets = 1;
  for (Index i = 0; i < inputs.size(); ++i) {
    const Index width = inputs[i].block->support.size();
    Index* const columns =
        shape.panels.emplace_back(Panel{i, 0, width, shape.allocate_columns(width)}).columns;
    for (Index j = 0; j < width; ++j) columns[j] = shape.columns++;
    shape.sources.push_back({i, 0, 0, no_index, 0});
    matrix.operands.push_back(inputs[i].block->coefficients.get());
  }
  shape.index_rows();
  return matrix;
}

}  // namespace saturation::core
