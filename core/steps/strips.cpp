#include "steps/strips.hpp"

namespace saturation::core {

std::size_t most_strips(const Matrix& matrix) {
  constexpr double least_width =
      48;  // Finding a stretch and packing its multipliers cost about a dozen columns.
  if (matrix.places.empty()) return 1;
  const auto rows = static_cast<double>(matrix.reducers.size() + matrix.sources.size() + 1);
  return std::max<std::size_t>(1, static_cast<std::size_t>(matrix.entries / rows / least_width));
}

Interval within(const Matrix& matrix, const Patch& patch, Interval strip) {
  const Index* const columns = patch.panel->columns;
  Interval stretch = patch.stretch;
  const auto first_from = [&](Index place) -> Index {
    const auto is_before = [&](Index column) { return matrix.places[column] < place; };
    if (place == 0 || stretch.begin >= stretch.end) return stretch.begin;
    if (place == no_index || is_before(columns[stretch.end - 1])) return stretch.end;
    if (!is_before(columns[stretch.begin])) return stretch.begin;
    return std::partition_point(columns + stretch.begin, columns + stretch.end, is_before) - columns;
  };
  stretch.begin = first_from(strip.begin);
  return {stretch.begin, first_from(strip.end)};
}

}  // namespace saturation::core
