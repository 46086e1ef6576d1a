#pragma once

#include <utility>

namespace saturation::core {

/// Hears of the work that a computation does. It may run other computations meanwhile, or end this one by an
/// exception.
class Referee {
 public:
  virtual ~Referee() = default;
  virtual void account(double work) = 0;
};

/// Counts work in estimated nanoseconds. Unlike a clock, the count is the same in every run.
class Meter {
 public:
  [[nodiscard]] double work() const { return work_; }

  void charge(double work) {
    work_ += work;
    if (referee_ != nullptr && (unreported_ += work) >= quantum)
      referee_->account(std::exchange(unreported_, 0));
  }

  /// Returns the referee so far, which may be null.
  Referee* appoint(Referee* referee) { return std::exchange(referee_, referee); }

 private:
  /// A referee decides nothing on less than a tenth of a millisecond.
  static constexpr double quantum = 1e5;

  double work_ = 0;
  double unreported_ = 0;
  Referee* referee_ = nullptr;
};

}  // namespace saturation::core
