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

/// About how much of a batch only one zone at a time can do, however narrow the zones are.
double serial_part(const Matrix& matrix);

class Zones {
 public:
  Zones() = default;
  /// For the context's threads, with about the same work in each, or none if that would not pay. `places` has
  /// the place of each column among all, which must ascend along every panel.
  Zones(Context& context, const Matrix& matrix, std::span<const Index> places);

  [[nodiscard]] std::size_t size() const { return cuts_.empty() ? 0 : cuts_.size() - 1; }
  [[nodiscard]] Zone operator[](std::size_t index) const {
    const Index* const begins = offsets_.data() + index * panels_;
    return {{cuts_[index].pivot, cuts_[index + 1].pivot},
            {cuts_[index].free, cuts_[index + 1].free},
            begins,
            begins + panels_};
  }

 private:
  /// A place, given by the first pivot and the first free column after it.
  struct Cut {
    Index pivot;
    Index free;
  };

  std::vector<Cut> cuts_;
  std::size_t panels_ = 0;
  LargeVector<Index> offsets_;  ///< For each cut, its position in each panel.
};

}  // namespace saturation::core
