#include "f4/matrix_builder.hpp"

#include <numeric>

#include "call/assertion.hpp"

namespace saturation {
namespace {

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

MatrixBuilder::MatrixBuilder(Context& context, const Ring& ring, const Reducers& reducers)
    : context_(context),
      ring_(ring),
      reducers_(reducers),
      columns_(ring.words()),
      multipliers_(ring.list()),
      panel_keys_(ring.words() + 1),
      key_(ring.words() + 1),
      product_(ring.one()) {  // Small matrices spend their time in the allocator.
  constexpr std::size_t few = 16;
  matrix_.arena = context.arena();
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
    // A lookup takes three times as long once the table has outgrown the second-level cache.
    const double per_word = columns_.size() < (1U << 15) ? 1.25 : 3.75;
    context_.charge(static_cast<double>(lookups * std::max<std::size_t>(ring_.words(), 2)) * per_word);
    context_.parallel_ranges(last - first, (last - first) * lookups_per_thread / (lookups + 1),
                             [&](std::size_t begin, std::size_t end) {
                               for (std::size_t i = first + begin; i < first + end; ++i) {
                                 const Index index = unfilled_[i];
                                 const Panel& panel = matrix_.panels[index];
                                 missing[i] =
                                     columns_.find_products(multipliers_[index], blocks_[index]->support,
                                                            panel.begin, filled_from_[index], panel.columns);
                               }
                             });
    for (std::size_t i = first; i < last; ++i) {
      const Index index = unfilled_[i];
      const Panel& panel = matrix_.panels[index];
      for (Index j = panel.begin; missing[i] > 0; ++j) {
        if (panel.columns[j] != no_index) continue;
        ring_.multiply(multipliers_[index], blocks_[index]->support[j], product_.data());
        panel.columns[j] = columns_.insert(product_.data());
        --missing[i];
      }
      filled_from_[index] = panel.begin;
    }
  }
  unfilled_.clear();
}

void MatrixBuilder::add_reducers(std::size_t begin, std::size_t end) {
  constexpr std::size_t searches_per_thread = 256;
  // Each column is inserted, sought among the leads and sorted.
  const std::size_t scan = std::min<std::size_t>(reducers_.rows().size(), 16384) / 32;
  context_.charge(static_cast<double>((end - begin) * (130 + 10 * ring_.words() + scan)));
  std::vector<Index> divisors(end - begin);
  context_.parallel_ranges(end - begin, searches_per_thread, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      context_.check_interrupt();
      divisors[i] = reducers_.leads().find(columns_[begin + i]);
    }
  });
  for (Index column = begin; column < end; ++column) {
    if (divisors[column - begin] == no_index) continue;
    const Row& row = reducers_.rows()[divisors[column - begin]];
    ring_.divide(columns_[column], row.lead(), product_.data());
    matrix_.reducers.push_back({panel_for(row, product_.data()), row.index, row.start(), column, no_index});
  }
}

MonomialList MatrixBuilder::sort_columns() {
  matrix_.pivots = matrix_.reducers.size();
  matrix_.columns = columns_.size();
  std::vector<Index> reducer_of(columns_.size(), no_index);
  std::vector<Index> places(matrix_.panels.size());
  for (Index i = 0; i < matrix_.pivots; ++i) {
    reducer_of[matrix_.reducers[i].lead] = i;
    ++places[matrix_.reducers[i].panel];
  }
  std::exclusive_scan(places.begin(), places.end(), places.begin(), Index{0});

  // Dealing the reducers out by descending lead sorts each panel by row.
  std::vector<MatrixRow> reducers(matrix_.pivots);
  std::vector<Index> position(columns_.size());
  MonomialList free_monomials = ring_.list();
  free_monomials.reserve(matrix_.free_columns());
  Index pivot = 0;
  for (const Index column : ring_.descending(columns_.monomials(), &context_)) {
    if (reducer_of[column] == no_index) {
      position[column] = matrix_.pivots + free_monomials.size();
      free_monomials.push_back(columns_[column]);
    } else {
      MatrixRow& row = matrix_.reducers[reducer_of[column]];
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

MacaulayMatrix MatrixBuilder::symbolic_preprocessing() && {
  context_.charge(static_cast<double>(3000 + 60 * matrix_.sources.size()));
  fill_panels();
  for (std::size_t examined = 0; examined < columns_.size(); fill_panels()) {
    const std::size_t begin = std::exchange(examined, columns_.size());
    add_reducers(begin, examined);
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
