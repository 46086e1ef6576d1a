#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace saturation::core {

/// Predicts what threads would gain. One thread runs their jobs in turn, and deals its processor time out to
/// as many clocks.
class Rehearsal {
 public:
  Rehearsal();

  /// Gives a job to the thread that is free first, until one returns false.
  void run_while(unsigned threads, const std::function<bool(unsigned worker)>& job);

  /// From now on notes how long each of so many threads waits for the ends of rounds.
  void note_waiting(unsigned threads);
  /// The threads start the next round as much earlier, since they would have done its jobs while waiting.
  void use_waiting();

  /// For the running job: the time on its thread's clock.
  double now();
  /// Lets it wait for news that another sent at this time. What it has done since the last reading does not
  /// count.
  void start_at(double time);
  /// What `now` last gave, or the start of the job. It costs no call to the system.
  [[nodiscard]] double last_reading() const { return clock_; }

  /// How much sooner the threads would have ended all rounds so far.
  [[nodiscard]] double spared_seconds() const { return spared_; }

 private:
  double reading_;  ///< What a look at the processor time takes, which the threads would not spend.
  double last_ = 0;
  double clock_ = 0;
  double spared_ = 0;
  std::vector<double> waiting_;
  std::vector<double> head_starts_;
};

}  // namespace saturation::core
