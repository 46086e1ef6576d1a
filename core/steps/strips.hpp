#pragma once

#include <algorithm>
#include <span>
#include "steps/matrix.hpp"

namespace saturation::core {

// Threads that take different intervals of the places of a matrix's columns never meet in a column, and each
// has one stretch of every panel. Such an interval is a strip.

struct Interval {
  Index begin = 0;
  Index end = no_index;
};

/// Some rows of a panel, in a stretch of its columns.
struct Patch {
  const Panel* panel;
  std::size_t depth;
  Interval stretch;

  /// Reading and writing the sums of a column costs about as much as two of its entries.
  [[nodiscard]] std::size_t weight() const { return (depth + 2) * (stretch.end - stretch.begin); }
};

/// How many strips leave the stretches of the matrix's panels wide enough for the kernel; 1 if it has no
/// places.
std::size_t most_strips(const Matrix& matrix);

/// The part of the patch's stretch whose places lie in the strip.
Interval within(const Matrix& matrix, const Patch& patch, Interval strip);

/// At most so many strips that cover all places, each with about the same weight of the patches.
template <class Patches>
std::vector<Interval> strips_for(const Matrix& matrix, const Patches& patches, std::size_t count) {
  constexpr std::size_t least_weight = 2000;  // Two microseconds, which is what handing a strip out takes.
  constexpr std::size_t samples_per_strip =
      6;  // They are evenly spaced, and few patches have most of the weight.
  std::size_t weight = 0;
  for (const Patch& patch : patches) weight += patch.weight();
  count = std::min(count, weight / least_weight);
  if (count <= 1) return {{}};
  const std::size_t spacing = weight / (samples_per_strip * count);
  std::vector<Index> samples;
  std::size_t next = spacing / 2;
  for (const Patch& patch : patches) {
    for (; next < patch.weight(); next += spacing)
      samples.push_back(matrix.places[patch.panel->columns[patch.stretch.begin + next / (patch.depth + 2)]]);
    next -= patch.weight();
  }
  std::ranges::sort(samples);
  std::vector<Interval> strips{{}};
  for (std::size_t i = 1; i < count; ++i) {
    const Index cut = strips.back().end = samples[samples.size() * i / count];
    strips.push_back({cut, no_index});
  }
  return strips;
}

}  // namespace saturation::core
