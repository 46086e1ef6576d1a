#include "steps/zones.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "call/context.hpp"
#include "steps/matrix.hpp"

namespace saturation::core {
namespace {

/// Starting on a stretch of a row costs as much as so many of its columns.
constexpr double columns_per_cut = 10;

/// Spreads this weight over the bins of equal numbers of places, as the work of some rows lies. It looks at a
/// random entry of so many of them. `row_at(i)` gives the lead and the tail of one.
template <class RowAt>
void add_work(Context& context, std::size_t rows, const RowAt& row_at, std::span<const Index> places,
              std::size_t samples, double weight, std::vector<double>& bins) {
  constexpr double lead_weight = 45;              // Its sums are cleared and reduced.
  constexpr std::size_t samples_per_thread = 64;  // Each costs a few cache misses.
  if (rows == 0) return;
  std::vector<std::pair<std::size_t, double>> hits(2 * samples);
  const auto bin_of = [&](Index column) { return places[column] * bins.size() / places.size(); };
  context.parallel_ranges(samples, samples_per_thread, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      Random random(Random(rows + i).next());
      const auto [lead, tail] = row_at(random.below(rows));
      const Index length = tail.end - tail.start;
      if (lead != no_index) hits[2 * i] = {bin_of(lead), lead_weight};
      if (length > 0) hits[2 * i + 1] = {bin_of(tail.columns[tail.start + random.below(length)]), length};
    }
  });
  double sum = 0;
  for (const auto& [bin, own] : hits) sum += own;
  for (const auto& [bin, own] : hits) bins[bin] += own * weight / std::max(sum, 1.0);
}

/// Only one zone at a time takes pivots, so each further thread needs several. But every zone looks at every
/// update, so beyond ten threads the zones grow only as their square root.
double shares_for(double threads) {
  return std::min(4 * threads - 3, 12 * std::sqrt(threads));
}

double serial_part(const Matrix& matrix) {
  constexpr double least = 0.1;  // The entries of long rows in the zone of their lead, and in the next.
  constexpr double pivot_entries = 70;   // A pivot with the short stretch after it costs as much as so many.
  constexpr double panel_entries = 500;  // And so does starting on a panel.
  const double chain =
      pivot_entries * matrix.pivots + panel_entries * static_cast<double>(matrix.panels.size());
  return least + chain / (chain + matrix.entries + 1);
}

/// The places at which zones start. The last ones shrink to `least_share` of a share, so that the threads end
/// together.
std::vector<Index> starts_of_zones(Context& context, const Matrix& matrix, std::span<const Index> places,
                                   double shares, double least_share) {
  // With a dozen samples for each zone, uneven zones cost two threads a twentieth. More are taken while they
  // cost less than a hundredth of one batch.
  constexpr double entries_per_sample = 10000;
  const auto samples =
      static_cast<std::size_t>(std::clamp(matrix.entries / entries_per_sample, 24 * shares, 200 * shares));
  constexpr std::size_t bins_per_zone = 64;  // The work is up to ten times as dense in the last columns.
  // Most batches meet few reducers, whose entries lie as those of the sources do.
  constexpr double source_weight = 0.4;
  const auto whole = static_cast<std::size_t>(shares);
  std::vector<double> bins(bins_per_zone * whole);
  // Chance orders the panels, so the reducers are drawn by their pivots.
  const auto reducer = [&](Index pivot) {
    return std::pair<Index, Tail>(pivot, matrix.reducer_of_pivot[pivot]);
  };
  const auto source = [&](Index i) {
    return std::pair(matrix.sources[i].lead, matrix.tail_of(matrix.sources[i]));
  };
  add_work(context, matrix.pivots, reducer, places, samples, 1 - source_weight, bins);
  add_work(context, matrix.sources.size(), source, places, samples, source_weight, bins);
  double left = std::accumulate(bins.begin(), bins.end(), 0.0);
  const double share = left / shares;
  std::vector<Index> starts{0};
  double weight = 0;
  for (std::size_t bin = 0; bin < bins.size(); weight += bins[bin++]) {
    const Index place = bin * places.size() / bins.size();
    if (weight < std::clamp(2 * left / shares, least_share * share, share) || place == starts.back())
      continue;
    starts.push_back(place);
    left -= std::exchange(weight, 0);
  }
  return starts;
}

}  // namespace

Zones::Zones(Context& context, const Matrix& matrix, std::span<const Index> places)
    : row_length_(matrix.entries / static_cast<double>(matrix.reducers.size() + matrix.sources.size() + 1)),
      serial_part_(serial_part(matrix)),
      panels_(matrix.panels.size()),
      offsets_(matrix.arena) {
  constexpr double least_entries = 10000;  // Ten times what a zone costs to set up.
  constexpr double most_serial = 0.7;      // Beyond it, cutting the panels costs what the threads gain.
  const double most = std::min(row_length_ / columns_per_cut, matrix.entries / least_entries);
  shares_ = std::min(shares_for(context.threads()), most);
  if (shares_ < 2 || serial_part_ > most_serial) return;
  constexpr double least_share = 0.25;  // Smaller zones cost as much as the wait that they spare.
  std::vector<Index> starts =
      starts_of_zones(context, matrix, places, shares_, std::clamp(2 * shares_ / most, least_share, 1.0));
  if (starts.size() < 2) return;
  starts.push_back(matrix.columns);
  for (const Index start : starts) {
    const auto first_after = [&](Index begin, Index end) -> Index {
      return std::lower_bound(places.data() + begin, places.data() + end, start) - places.data();
    };
    cuts_.push_back({first_after(0, matrix.pivots), first_after(matrix.pivots, matrix.columns)});
  }
  offsets_.resize(cuts_.size() * panels_);
  context.parallel_ranges(panels_, light_grain / (4 * cuts_.size()), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Panel& panel = matrix.panels[i];
      Index offset = panel.begin;
      for (std::size_t k = 0; k < cuts_.size(); ++k) {
        const auto is_before = [&, cut = cuts_[k]](Index column) {
          return column < (column < matrix.pivots ? cut.pivot : cut.free);
        };
        if (offset < panel.end && is_before(panel.columns[offset]))
          offset = std::partition_point(panel.columns + offset, panel.columns + panel.end, is_before) -
                   panel.columns;
        offsets_[k * panels_ + i] = offset;
      }
    }
  });
}

Zones::Division Zones::division_for(double threads) const {
  constexpr double waiting = 0.17;  // For the last zone, and for multipliers from the caches of other cores.
  if (cuts_.empty() || threads <= 1) return {};
  const double zones =
      std::ceil(static_cast<double>(cuts_.size() - 1) * std::min(shares_for(threads) / shares_, 1.0));
  const double busy = std::min(threads, zones);
  const double time = std::max(serial_part_, (1 + waiting + columns_per_cut * zones / row_length_) / busy);
  return time < 1 ? Division{static_cast<std::size_t>(zones), time} : Division{};
}

}  // namespace saturation::core
