#pragma once

#include <cstddef>
#include <functional>

namespace saturation::core {

/// Predicts what threads would gain. One thread runs their jobs in turn, and deals its processor time out to
/// as many clocks.
class Rehearsal {
 public:
  Rehearsal();

  /// Each job goes to the thread that is free first.
  void run(unsigned threads, std::size_t count, const std::function<void(std::size_t, unsigned)>& job);

  /// For the running job: the time on its thread's clock, and a wait for news that another sent at that time.
  double now();
  void wait_until(double time);

  /// How much sooner the threads would have ended all rounds so far.
  [[nodiscard]] double spared_seconds() const { return spared_; }

 private:
  double reading_;  ///< What a look at the processor time takes, which the threads would not spend.
  double last_ = 0;
  double clock_ = 0;
  double spared_ = 0;
};

}  // namespace saturation::core
