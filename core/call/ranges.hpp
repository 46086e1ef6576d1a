#pragma once

#include <algorithm>
#include <cstddef>

namespace saturation::core {

/// Ranges that cover [0, count) for some threads, with at least `grain` items on average. They shrink, so
/// that the threads end together.
class Ranges {
 public:
  Ranges(std::size_t count, std::size_t grain, std::size_t threads)
      : count_(count),
        size_(std::clamp<std::size_t>(count / std::max<std::size_t>(grain, 1), 1, 8 * threads)),
        shrinks_(size_ >= 4 * threads) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  /// The first range has at most half of one thread's share, unless all must be equal to fill the threads.
  /// The last ones may be empty.
  [[nodiscard]] std::size_t start(std::size_t part) const {
    return shrinks_ ? count_ - count_ * (size_ - part) / size_ * (size_ - part) / size_
                    : count_ * part / size_;
  }

 private:
  std::size_t count_;
  std::size_t size_;
  bool shrinks_;
};

}  // namespace saturation::core
