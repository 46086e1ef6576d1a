#include "engine/matrix_builder.hpp"

#include <numeric>

#include "engine/column_order.hpp"

namespace saturation::core {
namespace {

/// Where nothing cancels a trial reduction is wasted, so it gets only this part of the work of the closure.
constexpr double trial_share = 0.04;
/// Setting a trial up takes some microseconds, which smaller matrices would notice.
constexpr double trial_threshold = 3e4;

/// Each costs a cache miss or two.
constexpr std::size_t panels_per_thread = 512;

/// Short blocks first. Within a block the largest lead comes first: it needs the smallest multiplier, so
/// neighbouring monomials agree on multipliers and fill the same panels.
Polynomials by_preference(Polynomials rows) {
  std::vector<std::tuple<Word, Index, Word, Index>> keys;
  keys.reserve(rows.size());
  for (const Polynomial& row : rows)
    keys.emplace_back(row.block->support.size() << 32 | row.block->coefficients->id, row.index, *row.lead(),
                      keys.size());
  std::ranges::stable_sort(keys);  // Merging gains from the long runs of a basis.
  Polynomials sorted;
  sorted.reserve(rows.size());
  for (const auto& key : keys) sorted.push_back(std::move(rows[std::get<3>(key)]));
  return sorted;
}

}  // namespace

Basis::Basis(const Ring& ring, Polynomials elements)
    : elements_(by_preference(std::move(elements))), leads_(ring, leads_of(ring, elements_)) {
  for (const Polynomial& element : elements_) entries_ += element.places();
}

MatrixBuilder::MatrixBuilder(Context& context, Arithmetic& arithmetic, const Ring& ring,
                             const Basis& reducers)
    : arithmetic_(arithmetic),
      context_(context),
      ring_(ring),
      reducers_(reducers),
      columns_(ring.words(), context.arena()),
      matrix_(context.arena()),
      operands_(context.arena()),
      panel_keys_(ring.words() + 1, context.arena()),
      filled_from_(context.arena()),
      unfilled_(context.arena()),
      runs_(context.arena()),
      reducer_of_(context.arena()),
      key_(ring.words() + 1),
      product_(ring.one()) {  // Small matrices spend their time in the allocator.
  constexpr std::size_t few = 16;
  matrix_.panels.reserve(few);
  matrix_.reducers.reserve(few);
  matrix_.sources.reserve(few);
  operands_.reserve(few);
  filled_from_.reserve(few);
  unfilled_.reserve(few);
}

void MatrixBuilder::expect(std::size_t columns, std::size_t panels) {
  columns_.reserve(columns, &context_);
  panel_keys_.reserve(panels, &context_);
  matrix_.panels.reserve(2 * panels);
  operands_.reserve(2 * panels);
  filled_from_.reserve(2 * panels);
  matrix_.reducers.reserve(2 * columns);
}

/// Completes a key that starts with the multiplier.
void MatrixBuilder::make_key(const Polynomial& row, Word* key) const {
  key[ring_.words()] = reinterpret_cast<std::uintptr_t>(row.block.get());
}

const Block& MatrixBuilder::block_of(Index panel) const {
  return *reinterpret_cast<const Block*>(static_cast<std::uintptr_t>(panel_keys_[panel][ring_.words()]));
}

/// For the multiplier in `key_`, and with room for the row.
Index MatrixBuilder::panel_for(const Polynomial& row) {
  make_key(row, key_.data());
  const Index panel = panel_keys_.insert(key_.data());
  if (panel == matrix_.panels.size()) {
    resize_panels();
    open_panel(panel, matrix_.allocate_columns(row.block->support.size()));
  }
  if (widen_panel(panel, row.start())) unfilled_.push_back(panel);
  return panel;
}

void MatrixBuilder::resize_panels() {
  matrix_.panels.resize(panel_keys_.size());
  operands_.resize(panel_keys_.size());
  filled_from_.resize(panel_keys_.size());
}

/// It starts empty, with room for all its columns. Returns the end of that room.
Index* MatrixBuilder::open_panel(Index panel, Index* columns) {
  const Block& block = block_of(panel);
  const Index width = block.support.size();
  matrix_.panels[panel] = {panel, width, width, columns};
  operands_[panel] = block.coefficients.get();
  filled_from_[panel] = width;
  return columns + width;
}

/// Those of the new keys. The panels of a group share one allocation.
void MatrixBuilder::open_panels() {
  constexpr std::size_t group = 64;  // Few enough to fill the matrix's buffers well.
  const std::size_t first = matrix_.panels.size();
  resize_panels();
  struct Room {
    std::size_t size;
    Index* columns;
  };
  std::vector<Room> rooms(divide_up(matrix_.panels.size() - first, group));
  const auto for_each_panel = [&](const auto& visit) {
    context_.parallel_ranges(
        rooms.size(), panels_per_thread / group, [&](std::size_t begin, std::size_t end) {
          for (std::size_t i = begin * group; i < std::min(end * group, matrix_.panels.size() - first); ++i)
            visit(first + i, rooms[i / group]);
        });
  };
  for_each_panel([&](Index panel, Room& room) { room.size += block_of(panel).support.size(); });
  for (Room& room : rooms) room.columns = matrix_.allocate_columns(room.size);
  for_each_panel([&](Index panel, Room& room) { room.columns = open_panel(panel, room.columns); });
}

/// True for the first call that leaves the panel unfilled. Any thread may call it.
bool MatrixBuilder::widen_panel(Index panel, Index start) {
  const std::atomic_ref begin(matrix_.panels[panel].begin);
  for (Index old = begin.load(std::memory_order_relaxed); start < old;) {
    if (begin.compare_exchange_weak(old, start, std::memory_order_relaxed)) return old == filled_from_[panel];
  }
  return false;
}

void MatrixBuilder::add(const Polynomial& row, const Word* multiplier, bool tail_only) {
  assert_that("there is a target to add to", [&] { return matrix_.targets > 0; });
  Index lead = no_index;
  if (row.has_lead() && !tail_only) {
    ring_.multiply(row.lead(), multiplier, product_.data());
    lead = columns_.insert(product_.data());
  }
  std::copy_n(multiplier, ring_.words(), key_.begin());
  matrix_.sources.push_back({panel_for(row), row.index, row.start(), lead, matrix_.targets - 1});
}

void MatrixBuilder::add_each(std::span<const Polynomial> rows) {
  const std::vector<Word> one = ring_.one();
  for (const Polynomial& row : rows) {
    new_target();
    add(row, one.data());
  }
}

void MatrixBuilder::fill_panels() {
  std::erase(unfilled_, no_index);
  runs_.resize(unfilled_.size());
  std::atomic<std::size_t> lookups = 0;
  context_.parallel_ranges(unfilled_.size(), panels_per_thread, [&](std::size_t first, std::size_t last) {
    std::size_t count = 0;
    for (std::size_t i = first; i < last; ++i) {
      const Index index = unfilled_[i];
      const Panel& panel = matrix_.panels[index];
      const Index end = std::exchange(filled_from_[index], panel.begin);
      count += end - panel.begin;
      runs_[i] = {panel_keys_[index], block_of(index).support[panel.begin], end - panel.begin,
                  panel.columns + panel.begin};
    }
    lookups += count;
  });
  unfilled_.clear();
  const std::size_t known = columns_.size();
  // A lookup takes three times as long once the table has outgrown the second-level cache.
  context_.charge(Cost::lookup,
                  lookups * std::max<std::size_t>(ring_.words(), 2) * (known < (1U << 15) ? 1 : 3));
  columns_.insert_products(context_, runs_);
  if ((std::accumulate(columns_[known], columns_[columns_.size()], Word{0}, std::bit_or()) &
       ring_.guards()) != 0)
    throw ExponentOverflow();
}

double MatrixBuilder::weight_of_column() const {
  constexpr double words = 13;  // So many more double the cost.
  return 1 + static_cast<double>(ring_.words()) / words;
}

void MatrixBuilder::add_reducer(Index column, const Polynomial& row) {
  ring_.divide(columns_[column], row.lead(), key_.data());
  reducer_of_[column] = matrix_.reducers.size();
  matrix_.reducers.push_back({panel_for(row), row.index, row.start(), column, no_index});
}

/// Threads find the reducers of these columns and their panels.
void MatrixBuilder::add_reducers(std::size_t begin, std::size_t end) {
  constexpr std::size_t stretch = 256;  // Some ten microseconds of searching.
  context_.charge(Cost::column, static_cast<double>(end - begin) * weight_of_column());
  reducer_of_.resize(columns_.size(), no_index);
  // Each stretch of columns lists its reducers at its start.
  LargeVector<MatrixRow> rows(end - begin, context_.arena());
  LargeVector<Index> panels(end - begin, context_.arena());
  MonomialList keys(key_.size(), 0, context_.arena());
  keys.resize_unset(end - begin);
  const std::size_t stretches = divide_up(end - begin, stretch);
  std::vector<Index> before(stretches + 1);
  context_.parallel_ranges(stretches, 1, [&](std::size_t part, std::size_t last) {
    for (; part < last; ++part) {
      std::size_t i = part * stretch;
      for (Index column = begin + i; column < std::min(end, begin + (part + 1) * stretch); ++column) {
        context_.check_interrupt();
        const Index divisor =
            reducer_of_[column] == no_index ? reducers_.leads().find(columns_[column]) : no_index;
        if (divisor == no_index) continue;
        const Polynomial& row = reducers_.elements()[divisor];
        ring_.divide(columns_[column], reducers_.leads().generators()[divisor], keys[i]);
        make_key(row, keys[i]);
        rows[i++] = {no_index, row.index, row.start(), column, no_index};
      }
      before[part + 1] = i - part * stretch;
    }
  });
  std::ranges::fill(key_, 0);
  for (std::size_t part = 0; part < stretches; ++part)
    runs_.push_back({key_.data(), keys[part * stretch], before[part + 1], &panels[part * stretch]});
  panel_keys_.insert_products(context_, runs_);
  open_panels();

  std::partial_sum(before.begin(), before.end(), before.begin());
  const std::size_t known = matrix_.reducers.size();
  matrix_.reducers.resize(known + before.back());
  assert_that("all panels are filled", [&] { return unfilled_.empty(); });
  unfilled_.resize(before.back());
  context_.parallel_ranges(stretches, panels_per_thread / stretch, [&](std::size_t part, std::size_t last) {
    for (; part < last; ++part) {
      for (std::size_t number = before[part], i = part * stretch; number < before[part + 1]; ++number, ++i) {
        MatrixRow& row = matrix_.reducers[known + number] = rows[i];
        row.panel = panels[i];
        reducer_of_[row.lead] = known + number;
        unfilled_[number] = widen_panel(row.panel, row.start) ? row.panel : no_index;
      }
    }
  });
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
      if (const Index divisor = reducers_.leads().find(columns_[column]); divisor != no_index) {
        add_reducer(column, reducers_.elements()[divisor]);
        fill_panels();
      }
    }
    if (reducer_of_[column] != no_index) add_tail(trial, matrix_.reducers[reducer_of_[column]]);
  }
  return false;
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
  reducer_of_.resize(columns_.size(), no_index);
  matrix_.basis_entries = reducers_.entries();
  MonomialList free_monomials = order_columns(context_, ring_, columns_.monomials(), reducer_of_, matrix_);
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
