#include "numeric/linear/lane_reducer.hpp"

#include <algorithm>
#include "call/assertion.hpp"
#include "call/rounding.hpp"

namespace SATURATION_MODEL {

LaneReducer::LaneReducer(Algebra& algebra, unsigned slot, std::size_t strips, const Matrix& matrix,
                         const Operands& operands, std::size_t count)
    : algebra_(algebra),
      strips_(strips),
      matrix_(matrix),
      operands_(operands),
      lanes_(round_up(count, lane_step)),
      stride_(matrix.columns * lanes_),
      sums_(algebra.zeroed_sums(slot, stride_ * planes(), is_shared())) {
  assert_that("a batch fits the lanes", [&] { return count <= most_lanes; });
}

/// Calls `job(begin, end)` on ranges that cover [0, count).
template <class Job>
void LaneReducer::share(std::size_t count, std::size_t grain, const Job& job) {
  is_shared() ? algebra_.context.parallel_ranges(count, grain, job) : job(0, count);
}

// A few columns at a time, so that the lanes of neighbouring targets meet in the cache.
void LaneReducer::load_strip(std::span<const MatrixRow> sources, std::span<const Patch> patches, Index first,
                             Interval places) {
  constexpr Index width = 128;
  std::vector<Interval> left;
  for (const Patch& patch : patches) left.push_back(within(matrix_, patch, places));
  for (bool is_open = true; std::exchange(is_open, false);) {
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const Index* const columns = matrix_.panels[sources[i].panel].columns;
      const std::size_t lanes = lanes_;
      const Index end = left[i].end;
      left[i].end -= std::min(width, end - left[i].begin);
      for (std::size_t plane = 0; plane < planes(); ++plane) {
        const PlaneElement* const values = coefficients(sources[i]) + plane * plane_stride(*patches[i].panel);
        PlaneSum* const lane = sums_ + plane * stride_ + sources[i].target - first;
        for (Index j = left[i].end; j < end; ++j) lane[columns[j] * lanes] += values[j];
      }
      is_open = is_open || left[i].begin < left[i].end;
    }
  }
}

void LaneReducer::load_targets(Index first, std::size_t count) {
  const std::span<const MatrixRow> sources(
      matrix_.sources_of(first).data(),
      matrix_.first_source_of_target[first + count] - matrix_.first_source_of_target[first]);
  std::vector<Patch> patches;
  for (const MatrixRow& source : sources) {
    patches.push_back({&matrix_.panels[source.panel], 1, {source.start, matrix_.panels[source.panel].end}});
    for (std::size_t plane = 0; source.lead != no_index && plane < planes(); ++plane)
      sums_[plane * stride_ + source.lead * lanes_ + source.target - first] += 1;
  }
  const std::vector<Interval> strips = strips_for(matrix_, patches, strips_);
  share(strips.size(), 1, [&](std::size_t begin, std::size_t end) {
    load_strip(sources, patches, first, {strips[begin].begin, strips[end - 1].end});
  });
}

void LaneReducer::load_combinations(std::span<const MatrixRow> sources, std::uint64_t seed,
                                    std::span<const Combination> combinations) {
  // Their multipliers stay in the second-level cache.
  constexpr std::size_t sources_at_once = 960;
  constexpr std::size_t sources_per_thread = 64;
  std::vector<ScaledRow> rows(std::min(sources_at_once, sources.size()));
  Buffer<PlaneSum> multipliers(rows.size() * lanes_, algebra_.context.arena());
  for (; !sources.empty(); sources = sources.subspan(rows.size())) {
    rows.resize(std::min(sources_at_once, sources.size()));
    share(rows.size(), sources_per_thread, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        Random random(Random(seed + sources[i].target).next());
        for (std::size_t lane = 0; lane < combinations.size(); ++lane)
          multipliers[i * lanes_ + lane] =
              combinations[lane].multiplier(sources[i].target, algebra_.field.random_word(random));
        rows[i] = {coefficients(sources[i]), &multipliers[i * lanes_]};
      }
    });
    std::vector<Update> updates;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const MatrixRow& source = sources[i];
      for (std::size_t plane = 0; source.lead != no_index && plane < planes(); ++plane) {
        for (std::size_t lane = 0; lane < lanes_; ++lane)
          sums_[plane * stride_ + source.lead * lanes_ + lane] += rows[i].multipliers[lane];
      }
      const Panel& panel = matrix_.panels[source.panel];
      if (updates.empty() || updates.back().panel != &panel)
        updates.push_back({{&panel, 0, {source.start, panel.end}}, &rows[i], 0});
      ++updates.back().depth;
      updates.back().stretch.begin = std::min(updates.back().stretch.begin, source.start);
    }
    for (const Update& update : updates) count(update);
    apply_around(updates, {0, 0}, [] {});
  }
}

void LaneReducer::count(const Update& update) {
  work_.entries += update.depth * (update.stretch.end - update.stretch.begin);
  work_.panel_columns += update.stretch.end - update.stretch.begin;
}

void LaneReducer::apply_in_planes(const Update& update, Interval stretch) {
  const std::span<const Field31> fields = algebra_.field.planes();
  PanelUpdate part{sums_,         lanes_,     update.rows, update.depth, update.panel->columns,
                   stretch.begin, stretch.end};
  algebra_.kernels.add_panel(fields.front(), part);
  if (element_words == 1) return;
  std::vector<ScaledRow> rows(update.rows, update.rows + update.depth);
  part.rows = rows.data();
  for (const Field31& field : fields.subspan(1)) {
    for (ScaledRow& row : rows)
      row = {row.coefficients + plane_stride(*update.panel), row.multipliers + update.multiplier_stride};
    part.sums += stride_;
    algebra_.kernels.add_panel(field, part);
  }
}

/// The parts of the updates that lie at these places.
void LaneReducer::apply(std::span<const Update> updates, Interval places) {
  if (places.begin >= places.end) return;
  for (const Update& update : updates) {
    const auto [begin, end] =
        places.begin == 0 && places.end == no_index ? update.stretch : within(matrix_, update, places);
    if (begin >= end) continue;
    algebra_.context.check_interrupt();
    apply_in_planes(update, {begin, end});
  }
}

/// One thread makes the updates in the zone, and then does its job there. The others make them everywhere
/// else.
template <class Job>
void LaneReducer::apply_around(std::span<const Update> updates, Interval zone, const Job& in_zone) {
  const std::vector<Interval> strips = strips_for(matrix_, updates, strips_);
  if (strips.size() == 1) {
    apply(updates, {});
    return in_zone();
  }
  algebra_.context.parallel_for(1 + strips.size(), [&](std::size_t job, unsigned) {
    if (job == 0) {
      apply(updates, zone);
      return in_zone();
    }
    const Interval strip = strips[job - 1];
    apply(updates, {strip.begin, std::min(strip.end, zone.begin)});
    apply(updates, {std::max(strip.begin, zone.end), strip.end});
  });
}

// A panel's columns are updated as late as possible, when the multipliers of all rows above them are known.
std::optional<LaneReducer::Update> LaneReducer::eliminate(Index pivot) {
  const std::vector<MatrixRow>& reducers = matrix_.reducers;
  // The reducers lie by panel, so those of neighbouring pivots are far apart.
  constexpr Index ahead = 4;
  if (pivot + 2 * ahead < matrix_.pivots) {
    __builtin_prefetch(&reducers[matrix_.reducer_of_pivot[pivot + 2 * ahead]]);
    const Index soon = reducers[matrix_.reducer_of_pivot[pivot + ahead]].panel;
    __builtin_prefetch(&matrix_.panels[soon]);
    __builtin_prefetch(&active_count_[soon]);
    __builtin_prefetch(&matrix_.first_reducer_of_panel[soon]);
  }
  const Index position = matrix_.reducer_of_pivot[pivot];
  const MatrixRow& reducer = reducers[position];
  ScaledRow* const rows = active_.data() + matrix_.first_reducer_of_panel[reducer.panel];
  Index& active = active_count_[reducer.panel];
  PlaneSum* const multipliers = sums_ + pivot * lanes_;
  if (clear_lanes(algebra_.kernels, algebra_.field, multipliers, stride_, lanes_)) {
    rows[active++] = {coefficients(reducer), multipliers};
    used_[pivot] = true;
  }
  if (active == 0) return std::nullopt;
  const Panel& panel = matrix_.panels[reducer.panel];
  const bool is_last = position + 1 == reducers.size() || reducers[position + 1].panel != reducer.panel;
  const Update update{
      {&panel, active, {reducer.start, is_last ? panel.end : reducers[position + 1].start}}, rows, stride_};
  if (update.stretch.begin >= update.stretch.end) return std::nullopt;
  count(update);
  return update;
}

// One thread takes the pivots of a zone in turn, and updates that zone alone. Meanwhile the others make the
// updates that the zone before has left.
void LaneReducer::reduce_together() {
  // Narrow zones leave little to the one thread, but all threads meet after each.
  constexpr std::size_t least_width = 128;
  constexpr std::size_t zones_per_strip = 12;
  const Index width = std::max(least_width, matrix_.columns / (zones_per_strip * strips_));
  const std::vector<Index>& places = matrix_.places;
  std::vector<Update> due;
  std::vector<Update> deferred;
  for (Index first = 0, last = 0; first < matrix_.pivots; first = last, due.swap(deferred)) {
    last = std::lower_bound(&places[first], places.data() + matrix_.pivots, places[first] + width) -
           places.data();
    const Interval zone{places[first], places[last - 1] + 1};
    deferred.clear();
    apply_around(due, zone, [&] {
      for (Index pivot = first; pivot < last; ++pivot) {
        const std::optional<Update> update = eliminate(pivot);
        if (!update) continue;
        Update near = *update;
        near.stretch = within(matrix_, near, {0, zone.end});
        apply({&near, 1}, {});
        if (near.stretch.end < update->stretch.end)
          deferred.emplace_back(*update).stretch.begin = near.stretch.end;
      }
    });
  }
  apply_around(due, {0, 0}, [] {});
}

std::vector<bool> LaneReducer::reduce() {
  active_.resize(matrix_.reducers.size());
  active_count_.resize(matrix_.panels.size());
  used_.resize(matrix_.pivots);
  if (is_shared()) reduce_together();
  for (Index pivot = 0; !is_shared() && pivot < matrix_.pivots; ++pivot) {
    if (const std::optional<Update> update = eliminate(pivot)) apply({&*update, 1}, {});
  }
  algebra_.context.tally(work_.entries * lanes_ * planes());
  return std::move(used_);
}

void LaneReducer::extract(std::span<Element* const> rows) {
  constexpr std::size_t tile = 32;
  constexpr std::size_t tiles_per_thread = 4;
  const std::size_t width = matrix_.free_columns();
  share(divide_up(width, tile), tiles_per_thread, [&](std::size_t first, std::size_t last) {
    std::array<Element, tile * most_lanes> values;
    for (std::size_t begin = first * tile; begin < last * tile; begin += tile) {
      const std::size_t count = std::min(tile, width - begin);
      read_lanes(algebra_.kernels, algebra_.field, sums_ + (matrix_.pivots + begin) * lanes_, stride_,
                 std::span(values).first(count * lanes_));
      for (std::size_t lane = 0; lane < rows.size(); ++lane) {
        Element* const row = rows[lane] + begin;
        for (std::size_t j = 0; j < count; ++j) row[j] = values[j * lanes_ + lane];
      }
    }
  });
}

}  // namespace SATURATION_MODEL
