// A zone is the columns of a matrix between two places of their ordering, pivots and free ones. Threads that
// take different zones never meet in a column, and each has one stretch of every panel.
#pragma once

#include <span>

#include "monomials/monomials.hpp"

namespace saturation::core {

class Context;
struct Matrix;

struct Interval {
  Index begin;
  Index end;

  [[nodiscard]] bool empty() const { return begin >= end; }
  [[nodiscard]] Index size() const { return end - begin; }
  [[nodiscard]] bool contains(Index index) const { return index >= begin && index < end; }
};

struct Zone {
  Interval pivots;
  Interval free;
  /// For each panel, where its stretch in this zone begins and ends. Null if the zone has all columns.
  const Index* begins = nullptr;
  const Index* ends = nullptr;

  [[nodiscard]] bool contains(Index column) const { return pivots.contains(column) || free.contains(column); }
  /// The part of a stretch of the panel that lies in the zone. If it is empty, it may end before it begins.
  [[nodiscard]] Interval part_of(Index panel, Interval stretch) const {
    if (begins == nullptr) return stretch;
    return {std::max(stretch.begin, begins[panel]), std::min(stretch.end, ends[panel])};
  }
};

class Zones {
 public:
  Zones() = default;
  /// For the context's threads, with about the same work in each, or none if that would not pay. `places` has
  /// the place of each column among all, and those must ascend along every panel.
  Zones(Context& context, const Matrix& matrix, std::span<const Index> places);

  /// How many zones so many threads should take for a batch, and what part of one thread's time that needs.
  struct Division {
    std::size_t zones = 1;
    double time = 1;
  };
  [[nodiscard]] Division division_for(double threads) const;

  /// One zone of a division.
  [[nodiscard]] Zone at(std::size_t index, std::size_t zones) const {
    const std::size_t first = (cuts_.size() - 1) * index / zones;
    const std::size_t last = (cuts_.size() - 1) * (index + 1) / zones;
    return {{cuts_[first].pivot, cuts_[last].pivot},
            {cuts_[first].free, cuts_[last].free},
            &offsets_[first * panels_],
            &offsets_[last * panels_]};
  }

 private:
  /// A place, given by the first pivot and the first free column after it.
  struct Cut {
    Index pivot;
    Index free;
  };

  double row_length_ = 0;
  double serial_part_ = 1;  ///< Of a batch: what only one zone at a time can do.
  double shares_ = 0;       ///< The zones have about equal shares, but the last ones have fractions.
  std::vector<Cut> cuts_;
  std::size_t panels_ = 0;
  LargeVector<Index> offsets_;  ///< For each cut, its position in each panel.
};

}  // namespace saturation::core
