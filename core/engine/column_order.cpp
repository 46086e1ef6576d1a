#include "engine/column_order.hpp"

#include <numeric>

#include "call/context.hpp"
#include "call/rounding.hpp"

namespace saturation::core {
namespace {

struct Position {
  Index column;
  Index place;  ///< Among pivots and free columns together.
};

struct Numbering {
  LargeVector<Position> positions;  ///< For each monomial.
  LargeVector<Index> places;        ///< For each column, its place among all.
  MonomialList free_monomials;
};

/// The pivots come first, and both they and the free columns descend.
Numbering number_columns(Context& context, const Ring& ring, const MonomialList& monomials,
                         std::span<const Index> reducer_of, Index pivots) {
  const std::vector<Index> order = ring.descending(monomials, &context);
  Numbering result{LargeVector<Position>(order.size(), context.arena()),
                   LargeVector<Index>(order.size(), context.arena()), ring.list(order.size() - pivots)};
  std::vector<Index> pivots_before(divide_up(order.size(), light_grain) + 1);
  const auto part_of = [&](std::size_t part) {
    return std::span(order).subspan(part * light_grain,
                                    std::min(light_grain, order.size() - part * light_grain));
  };
  context.parallel_ranges(pivots_before.size() - 1, 2, [&](std::size_t part, std::size_t end) {
    for (; part < end; ++part)
      pivots_before[part + 1] = std::ranges::count_if(
          part_of(part), [&](Index monomial) { return reducer_of[monomial] != no_index; });
  });
  std::partial_sum(pivots_before.begin(), pivots_before.end(), pivots_before.begin());
  context.parallel_ranges(pivots_before.size() - 1, 2, [&](std::size_t part, std::size_t end) {
    Index pivot = pivots_before[part];
    for (Index place = part * light_grain; place < std::min(order.size(), end * light_grain); ++place) {
      const Index monomial = order[place];
      const Index column = reducer_of[monomial] != no_index ? pivot++ : pivots + place - pivot;
      result.positions[monomial] = {column, place};
      result.places[column] = place;
      if (column >= pivots)
        std::copy_n(monomials[monomial], ring.words(), result.free_monomials[column - pivots]);
    }
  });
  return result;
}

/// Turns the numbers of monomials into columns. Returns whether their places ascend.
bool renumber(std::span<Index> columns, const Position* positions) {
  Index last = 0;
  bool falls = false;
  for (Index& column : columns) {
    const Position position = positions[column];
    column = position.column;
    falls |= position.place < last;
    last = position.place;
  }
  return !falls;
}

/// Sorts the reducers by panel, and returns where each panel's end.
std::vector<Index> group_reducers(Matrix& matrix) {
  std::vector<Index> ends(matrix.panels.size());
  for (const MatrixRow& reducer : matrix.reducers) ++ends[reducer.panel];
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), Index{0});
  LargeVector<MatrixRow> reducers(matrix.reducers.size(), matrix.arena);
  for (const MatrixRow& reducer : matrix.reducers) reducers[ends[reducer.panel]++] = reducer;
  matrix.reducers = std::move(reducers);
  return ends;
}

}  // namespace

MonomialList order_columns(Context& context, const Ring& ring, const MonomialList& monomials,
                           std::span<const Index> reducer_of, Matrix& matrix) {
  matrix.pivots = matrix.reducers.size();
  matrix.columns = monomials.size();
  Numbering numbering = number_columns(context, ring, monomials, reducer_of, matrix.pivots);
  const Position* const positions = numbering.positions.data();
  for (MatrixRow& source : matrix.sources) {
    if (source.lead != no_index) source.lead = positions[source.lead].column;
  }
  std::vector<Index> ends;
  std::atomic<bool> is_ordered = true;
  const std::size_t grain = matrix.panels.size() * light_grain / (matrix.columns + std::size_t{1}) / 4;
  const Ranges ranges(matrix.panels.size(), grain, context.threads());
  const auto job = [&](std::size_t part, unsigned) {
    // Meanwhile the other threads go on with the panels.
    if (part == 0) return void(ends = group_reducers(matrix));
    for (std::size_t i = ranges.start(part - 1), end = ranges.start(part); i < end; ++i) {
      context.check_interrupt();
      const Panel& panel = matrix.panels[i];
      if (!renumber({panel.columns + panel.begin, panel.columns + panel.end}, positions)) is_ordered = false;
    }
  };
  context.pool().run(1 + ranges.size(), job, ranges.size());
  context.parallel_ranges(matrix.panels.size(), 4 * grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const std::span<MatrixRow> reducers(matrix.reducers.data() + (i == 0 ? 0 : ends[i - 1]),
                                          matrix.reducers.data() + ends[i]);
      for (MatrixRow& reducer : reducers) reducer.lead = positions[reducer.lead].column;
      if (!std::ranges::is_sorted(reducers, {}, &MatrixRow::lead))
        std::ranges::sort(reducers, {}, &MatrixRow::lead);
    }
  });
  matrix.index_rows(&context);
  matrix.is_ordered = is_ordered;
  if (context.threads() > 1 && matrix.is_ordered) matrix.zones = Zones(context, matrix, numbering.places);
  return std::move(numbering.free_monomials);
}

}  // namespace saturation::core
