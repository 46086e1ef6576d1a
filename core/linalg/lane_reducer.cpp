#include "linalg/lane_reducer.hpp"

#include <array>

#include "call/assertion.hpp"

namespace saturation {
namespace {

/// Twice the depth at which the kernel cuts a panel.
constexpr std::size_t sources_in_a_group = 120;

}  // namespace

LaneReducer::LaneReducer(Algebra& algebra, std::optional<unsigned> worker, const Matrix& matrix,
                         const Operands& operands, std::size_t count)
    : algebra_(algebra),
      matrix_(matrix),
      operands_(operands),
      lanes_(round_up(count, lane_step)),
      team_(worker ? 1 : algebra.context.threads()) {
  share(team_.size(), [&](std::size_t i, unsigned) {
    team_[i].sums = algebra.zeroed_sums(worker.value_or(i), matrix.columns * lanes_);
  });
}

/// Calls `job(index, member)` for every index below `count`.
template <class Job>
void LaneReducer::share(std::size_t count, const Job& job) {
  if (team_.size() > 1) return algebra_.context.parallel_for(count, job);
  for (std::size_t index = 0; index < count; ++index) job(index, 0);
}

// A few columns at a time, so that the lanes of neighbouring targets meet in the cache.
void LaneReducer::load_targets(Index first, std::size_t count) {
  constexpr Index stretch = 128;
  const std::span<const MatrixRow> sources(
      matrix_.sources_of(first).data(),
      matrix_.first_source_of_target[first + count] - matrix_.first_source_of_target[first]);
  Index longest = 0;
  for (const MatrixRow& source : sources) {
    if (source.lead != no_index) ++team_.front().sums[source.lead * lanes_ + source.target - first];
    longest = std::max(longest, matrix_.panels[source.panel].end - source.start);
  }
  share(divide_up(longest, stretch), [&](std::size_t part, unsigned member) {
    const Index done = part * stretch;
    for (const MatrixRow& source : sources) {
      const Panel& panel = matrix_.panels[source.panel];
      const Element* const values = coefficients(source);
      Accumulator* const lane = team_[member].sums + source.target - first;
      const std::size_t lanes = lanes_;
      const Index end = panel.end - std::min(done, panel.end);
      for (Index j = std::max(source.start, end - std::min(stretch, end)); j < end; ++j)
        lane[panel.columns[j] * lanes] += values[j];
    }
  });
}

/// The sources belong to one panel, and `multipliers` has room for their lanes.
void LaneReducer::load_group(Member& member, std::span<const MatrixRow> sources, std::uint64_t seed,
                             std::span<const Combination> combinations, Accumulator* multipliers) {
  std::array<ScaledRow, sources_in_a_group> rows;
  Index begin = no_index;
  for (std::size_t i = 0; i < sources.size(); ++i, multipliers += lanes_) {
    const MatrixRow& source = sources[i];
    Random random(Random(seed + source.target).next());
    for (std::size_t lane = 0; lane < combinations.size(); ++lane)
      multipliers[lane] = combinations[lane].multiplier(source.target, algebra_.field.random(random));
    if (source.lead != no_index) {
      for (std::size_t lane = 0; lane < lanes_; ++lane)
        member.sums[source.lead * lanes_ + lane] += multipliers[lane];
    }
    rows[i] = {coefficients(source), multipliers};
    begin = std::min(begin, source.start);
  }
  const Panel& panel = matrix_.panels[sources.front().panel];
  apply(member, {&panel, rows.data(), sources.size(), begin, panel.end});
}

void LaneReducer::load_combinations(std::span<const MatrixRow> sources, std::uint64_t seed,
                                    std::span<const Combination> combinations) {
  std::vector<std::span<const MatrixRow>> groups;
  for (std::size_t begin = 0, end = 0; begin < sources.size(); begin = end) {
    const std::size_t last = std::min(sources.size(), begin + sources_in_a_group);
    while (end < last && sources[end].panel == sources[begin].panel) ++end;
    groups.push_back(sources.subspan(begin, end - begin));
  }
  // The threads end together if the small groups come last.
  if (team_.size() > 1)
    std::ranges::sort(groups, std::greater(), [](std::span<const MatrixRow> group) { return group.size(); });
  const std::size_t room = std::min(sources_in_a_group, sources.size()) * lanes_;
  Buffer<Accumulator> multipliers(room * team_.size(), algebra_.context.arena());
  share(groups.size(), [&](std::size_t group, unsigned member) {
    load_group(team_[member], groups[group], seed, combinations, multipliers.data() + member * room);
  });
}

void LaneReducer::apply(Member& member, const Update& update) {
  if (update.begin >= update.end) return;
  algebra_.context.check_interrupt();
  member.work.entries += update.count * (update.end - update.begin);
  member.work.panel_columns += update.end - update.begin;
  algebra_.kernels.add_panel(algebra_.field, {member.sums, lanes_, update.rows, update.count,
                                              update.panel->columns, update.begin, update.end});
}

/// The pivots before the horizon are updated at once. The rest waits for all threads, in pieces.
void LaneReducer::apply_or_defer(Member& member, Update update, Index horizon) {
  constexpr std::size_t entries_in_a_piece = 16384;  // Some ten microseconds, for which a thread may be idle.
  constexpr std::size_t least_columns = 192;  // A piece packs its multipliers, at the cost of a few columns.
  Index split = update.begin;
  for (Index j = update.begin; j < update.end; ++j) {
    const Index column = update.panel->columns[j];
    if (column < horizon) {
      split = j + 1;
    } else if (column < matrix_.pivots) {
      break;
    }
  }
  assert_that("the pivots of a panel ascend", [&] {
    return std::all_of(update.panel->columns + split, update.panel->columns + update.end,
                       [&](Index column) { return column >= horizon; });
  });
  const Index end = std::exchange(update.end, split);
  apply(member, update);
  const std::size_t width = round_up(entries_in_a_piece / update.count + 1, least_columns);
  while (update.end < end) {
    update.begin = update.end;
    update.end = std::min<std::size_t>(end, update.begin + width);
    deferred_.push_back(update);
  }
}

/// The whole sums of some columns, which no thread may be updating.
Accumulator* LaneReducer::gather(std::size_t column, std::size_t count) {
  Accumulator* const sums = team_.front().sums + column * lanes_;
  for (std::size_t member = 1; member < team_.size(); ++member) {
    const Field field = algebra_.field;
    const Accumulator* const part = team_[member].sums + column * lanes_;
    for (std::size_t i = 0, size = count * lanes_; i < size; ++i) sums[i] = field.fold(sums[i] + part[i]);
  }
  return sums;
}

// A panel's columns are updated as late as possible, when the multipliers of all rows above them are known.
void LaneReducer::eliminate(Member& member, Index pivot, Index horizon) {
  const std::vector<MatrixRow>& reducers = matrix_.reducers;
  const Index position = matrix_.reducer_of_pivot[pivot];
  const MatrixRow& reducer = reducers[position];
  ScaledRow* const rows = active_.data() + matrix_.first_reducer_of_panel[reducer.panel];
  Index& count = active_count_[reducer.panel];
  Accumulator* const multipliers = gather(pivot, 1);
  if (algebra_.kernels.normalize(algebra_.field, multipliers, lanes_, -1)) {
    rows[count++] = {coefficients(reducer), multipliers};
    used_[pivot] = true;
  }
  if (count == 0) return;
  const Panel& panel = matrix_.panels[reducer.panel];
  const bool is_last = position + 1 == reducers.size() || reducers[position + 1].panel != reducer.panel;
  const Update update{&panel, rows, count, reducer.start, is_last ? panel.end : reducers[position + 1].start};
  team_.size() == 1 ? apply(member, update) : apply_or_defer(member, update, horizon);
}

// One thread takes the pivots of a stretch in turn, and updates this stretch and the next. Meanwhile the
// others make the updates that the stretch before has left, which lie beyond this one.
std::vector<bool> LaneReducer::reduce() {
  // Short stretches leave little to the one thread, but all threads meet after each.
  constexpr std::size_t stretch = 128;
  active_.resize(matrix_.reducers.size());
  active_count_.resize(matrix_.panels.size());
  used_.resize(matrix_.pivots);
  const auto within = [&](std::size_t pivot) { return std::min<std::size_t>(pivot, matrix_.pivots); };
  std::vector<Update> due;
  for (std::size_t first = 0; first < matrix_.pivots || !due.empty(); first += stretch) {
    share(1 + due.size(), [&](std::size_t job, unsigned member) {
      if (job > 0) return apply(team_[member], due[job - 1]);
      for (std::size_t pivot = first; pivot < within(first + stretch); ++pivot)
        eliminate(team_[member], pivot, within(first + 2 * stretch));
    });
    due.swap(deferred_);
    deferred_.clear();
  }
  algebra_.context.tally(work().entries * lanes_);
  return std::move(used_);
}

void LaneReducer::extract(std::span<Element* const> rows) {
  constexpr std::size_t tile = 32;
  constexpr std::size_t stretch = 8 * tile;
  const std::size_t width = matrix_.free_columns();
  share(divide_up(width, stretch), [&](std::size_t part, unsigned) {
    for (std::size_t begin = part * stretch; begin < std::min(width, (part + 1) * stretch); begin += tile) {
      const std::size_t count = std::min(tile, width - begin);
      Accumulator* const sums = gather(matrix_.pivots + begin, count);
      algebra_.kernels.normalize(algebra_.field, sums, count * lanes_, 1);
      for (std::size_t lane = 0; lane < rows.size(); ++lane) {
        Element* const row = rows[lane] + begin;
        for (std::size_t j = 0; j < count; ++j) row[j] = static_cast<Element>(sums[j * lanes_ + lane]);
      }
    }
  });
}

LaneReducer::Work LaneReducer::work() const {
  Work all;
  for (const Member& member : team_) {
    all.entries += member.work.entries;
    all.panel_columns += member.work.panel_columns;
  }
  return all;
}

}  // namespace saturation
