#include "numeric/linear/lane_reducer.hpp"

#include <algorithm>

namespace SATURATION_MODEL {

LaneReducer::LaneReducer(Algebra& algebra, unsigned slot, std::size_t zones, const Matrix& matrix,
                         const Operands& operands, std::span<Element* const> rows)
    : relay_(algebra.context.pool()),
      algebra_(algebra),
      matrix_(matrix),
      operands_(operands),
      rows_(rows),
      zones_(zones),
      lanes_(round_up(rows.size(), lane_step)),
      stride_(matrix.columns * lanes_),
      sums_(algebra.scratch_sums(slot, stride_ * planes())),
      seen_(zones, no_index),
      turns_(zones),
      announced_(zones > 1 ? matrix.pivots : 0, matrix.arena),
      active_(matrix.pivots, matrix.arena),
      active_count_(matrix.pivots, 0, matrix.arena),
      used_(matrix.pivots) {
  assert_that("a batch fits the lanes", [&] { return rows.size() <= most_lanes; });
  for (std::size_t i = 1; i < zones; ++i) turns_[i] = turns_[i - 1] + (zone_at(i - 1).pivots.empty() ? 0 : 1);
}

void LaneReducer::clear(const Zone& zone) {
  for (PlaneSum* sums = sums_; sums < sums_ + planes() * stride_; sums += stride_) {
    std::fill(sums + zone.pivots.begin * lanes_, sums + zone.pivots.end * lanes_, 0);
    std::fill(sums + zone.free.begin * lanes_, sums + zone.free.end * lanes_, 0);
  }
}

// A few columns at a time, so that the lanes of neighbouring targets meet in the cache.
void LaneReducer::load_targets(const Zone& zone) {
  constexpr Index width = 128;
  const Index first = first_target_;
  const std::span<const MatrixRow> sources(
      matrix_.sources_of(first).data(),
      matrix_.first_source_of_target[first + rows_.size()] - matrix_.first_source_of_target[first]);
  const std::size_t lanes = lanes_;
  std::vector<Interval> left;
  for (const MatrixRow& source : sources) {
    const Tail tail = matrix_.tail_of(source);
    left.push_back(zone.part_of(tail.panel, {tail.start, tail.end}));
    for (std::size_t plane = 0; zone.contains(source.lead) && plane < planes(); ++plane)
      sums_[plane * stride_ + source.lead * lanes + source.target - first] += 1;
  }
  for (bool is_open = true; std::exchange(is_open, false);) {
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (left[i].empty()) continue;
      const Tail tail = matrix_.tail_of(sources[i]);
      const Index end = left[i].end;
      const Index begin = left[i].end -= std::min(width, end - left[i].begin);
      for (std::size_t plane = 0; plane < planes(); ++plane) {
        const PlaneElement* const values = coefficients(tail) + plane * plane_stride(tail.operand);
        PlaneSum* const lane = sums_ + plane * stride_ + sources[i].target - first;
        for (Index j = begin; j < end; ++j) lane[tail.columns[j] * lanes] += values[j];
      }
      is_open = is_open || left[i].begin < begin;
    }
  }
}

// A batch with one zone loads its sources in parts, whose multipliers stay in the second-level cache.
void LaneReducer::set_combinations(std::span<const MatrixRow> sources, std::uint64_t seed,
                                   std::span<const Combination> combinations) {
  constexpr std::size_t multipliers_at_once = 960 * most_lanes;
  const std::size_t part =
      zones_ > 1 ? sources.size() : std::min(multipliers_at_once / lanes_, sources.size());
  source_multipliers_ = Buffer<PlaneSum>(part * lanes_, algebra_.context.arena());
  for (;; sources = sources.subspan(part)) {
    sources_ = sources.first(std::min(part, sources.size()));
    draw_multipliers(seed, combinations);
    if (sources.size() <= part) return;
    if (!std::exchange(is_cleared_, true)) clear(zone_at(0));
    load_combinations(zone_at(0));
  }
}

void LaneReducer::draw_multipliers(std::uint64_t seed, std::span<const Combination> combinations) {
  source_rows_.resize(sources_.size());
  algebra_.context.parallel_ranges(
      sources_.size(), light_grain / lanes_, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          const Index target = sources_[i].target;
          PlaneSum* const multipliers = &source_multipliers_[i * lanes_];
          Random random(Random(seed + target).next());
          for (std::size_t lane = 0; lane < combinations.size(); ++lane)
            multipliers[lane] = combinations[lane].multiplier(target, algebra_.field.random_word(random));
          source_rows_[i] = {coefficients(matrix_.tail_of(sources_[i])), multipliers};
        }
      });
  source_updates_.clear();
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const Tail tail = matrix_.tail_of(sources_[i]);
    if (i == 0 || tail.panel != sources_[i - 1].panel)
      source_updates_.push_back(
          {tail.columns, &source_rows_[i], tail.panel, tail.operand, 0, {tail.start, tail.end}});
    Update& update = source_updates_.back();
    ++update.depth;
    update.stretch.begin = std::min(update.stretch.begin, tail.start);
  }
  for (const Update& update : source_updates_) {
    work_.entries += std::uint64_t{update.depth} * update.stretch.size();
    work_.panel_columns += update.stretch.size();
  }
}

void LaneReducer::load_combinations(const Zone& zone) {
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    for (std::size_t plane = 0; zone.contains(sources_[i].lead) && plane < planes(); ++plane) {
      PlaneSum* const sums = sums_ + plane * stride_ + sources_[i].lead * lanes_;
      std::transform(sums, sums + lanes_, source_rows_[i].multipliers, sums, std::plus());
    }
  }
  apply(source_updates_, zone, 0);
}

PanelUpdate LaneReducer::part_of(const Update& update, const Zone& zone) const {
  const auto [begin, end] = zone.part_of(update.panel, update.stretch);
  return {sums_, lanes_, update.rows, update.depth, update.columns, begin, end};
}

/// The parts of the updates that lie in the zone.
void LaneReducer::apply(std::span<const Update> updates, const Zone& zone, std::size_t multiplier_stride) {
  PanelUpdate due{};
  Index operand = no_index;
  for (const Update& update : updates) {
    const PanelUpdate next = part_of(update, zone);
    if (next.begin >= next.end) continue;
    due.next = &next;
    apply(due, operand, multiplier_stride);
    due = next;
    operand = update.operand;
  }
  apply(due, operand, multiplier_stride);
}

void LaneReducer::apply(const PanelUpdate& update, Index operand, std::size_t multiplier_stride) {
  if (update.begin >= update.end) return;
  algebra_.context.check_interrupt();
  const std::span<const Field31> fields = algebra_.field.planes();
  algebra_.kernels.add_panel(fields.front(), update);
  if (element_words == 1) return;
  std::vector<ScaledRow> rows(update.rows, update.rows + update.row_count);
  PanelUpdate part = update;
  part.next = nullptr;
  part.rows = rows.data();
  for (const Field31& field : fields.subspan(1)) {
    for (ScaledRow& row : rows)
      row = {row.coefficients + plane_stride(operand), row.multipliers + multiplier_stride};
    part.sums += stride_;
    algebra_.kernels.add_panel(field, part);
  }
}

std::optional<std::size_t> LaneReducer::advance_zone(std::size_t index) {
  constexpr std::size_t close_followers = 2;  // Later zones have time, and gain from long stretches of work.
  const Zone zone = zone_at(index);
  if (seen_[index] == no_index) {
    if (!is_cleared_) clear(zone);
    first_target_ != no_index ? load_targets(zone) : load_combinations(zone);
    seen_[index] = 0;
  }
  const std::size_t turn = turns_[index];
  const std::size_t news = turn > 0 ? relay_.count() : 0;
  const Index announced = news % one_turn;
  apply({announced_.data() + seen_[index], announced_.data() + announced}, zone, stride_);
  seen_[index] = announced;
  if (const std::size_t ended = news / one_turn; ended < turn)
    return turn - ended <= close_followers ? news + 1 : (ended + 1) * one_turn;
  if (!zone.pivots.empty()) take_pivots(zone, news);
  extract(zone);
  return std::nullopt;
}

// A panel's columns are updated as late as possible, when the multipliers of all rows above them are known.
void LaneReducer::take_pivots(const Zone& zone, std::size_t news) {
  // Neighbouring pivots have their panels far apart.
  constexpr Index ahead = 6;
  constexpr std::uint64_t entries_between_news = 4000;  // A few times what passing them on costs.
  Work work = work_;
  std::uint64_t told = work.entries;
  for (Index pivot = zone.pivots.begin; pivot < zone.pivots.end; ++pivot) {
    if (pivot + ahead < zone.pivots.end) {
      const Reducer& soon = matrix_.reducer_of_pivot[pivot + ahead];
      __builtin_prefetch(&active_count_[soon.first]);
      if (soon.start < soon.stop) {
        __builtin_prefetch(soon.columns + soon.start);
        __builtin_prefetch(&operands_[soon.operand]);
        __builtin_prefetch(&active_[soon.first], 1);
      }
    }
    const Reducer& reducer = matrix_.reducer_of_pivot[pivot];
    ScaledRow* const rows = &active_[reducer.first];
    Index& active = active_count_[reducer.first];
    PlaneSum* const multipliers = sums_ + pivot * lanes_;
    if (clear_lanes(algebra_.kernels, algebra_.field, multipliers, stride_, lanes_)) {
      rows[active++] = {coefficients(reducer), multipliers};
      used_[pivot] = true;
    }
    if (reducer.start >= reducer.stop || active == 0) continue;
    work.entries += std::uint64_t{active} * (reducer.stop - reducer.start);
    work.panel_columns += reducer.stop - reducer.start;
    const Update update{reducer.columns, rows,   reducer.panel,
                        reducer.operand, active, {reducer.start, reducer.stop}};
    const PanelUpdate near = part_of(update, zone);
    if (near.end < reducer.stop) {
      announced_[news++ % one_turn] = update;
      if (work.entries > told + entries_between_news) {
        relay_.raise(news);
        told = work.entries;
      }
    }
    apply(near, update.operand, stride_);
  }
  work_ = work;
  if (zones_ > 1) relay_.raise(news + one_turn);
}

void LaneReducer::extract(const Zone& zone) {
  constexpr std::size_t tile = 32;
  std::array<Element, tile * most_lanes> values;
  for (std::size_t begin = zone.free.begin; begin < zone.free.end; begin += tile) {
    const std::size_t count = std::min(tile, zone.free.end - begin);
    read_lanes(algebra_.kernels, algebra_.field, sums_ + begin * lanes_, stride_,
               std::span(values).first(count * lanes_));
    for (std::size_t lane = 0; lane < rows_.size(); ++lane) {
      Element* const row = rows_[lane] + (begin - matrix_.pivots);
      for (std::size_t j = 0; j < count; ++j) row[j] = values[j * lanes_ + lane];
    }
  }
}

}  // namespace SATURATION_MODEL
