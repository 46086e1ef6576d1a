// A time limit for routines of Singular's kernel.
#pragma once

#include <chrono>
#include <csignal>
#include <functional>

namespace saturation::plugin {

/// The profiling timer of the process, which counts processor time, and which Singular does not use.
class KernelTimer {
 public:
  enum class Effect {
    /// The kernel's `std` then drops its pairs, and returns what it has without `isSB`. Ctrl-C waits for the
    /// end of the time.
    stops_bases,
    /// The interpreter also unwinds, as after an error.
    stops_interpreter,
    /// It only raises `InterruptGuard::flag`, again and again. The time is below a second.
    nudges_engine,
  };

  KernelTimer(std::chrono::duration<double> time, Effect effect);
  KernelTimer(const KernelTimer&) = delete;
  KernelTimer& operator=(const KernelTimer&) = delete;
  ~KernelTimer() { stop(); }

  /// Returns whether it has expired.
  bool stop();

  /// There is one timer, which is then taken.
  static bool is_running();

  /// The host's handler of Ctrl-C may jump out of the call, so it must run as this job, without the timer and
  /// its effects.
  static void pause_for(const std::function<void()>& job);

  /// Each call handles the signal. Between these two it stays handled, which spares tiny calls two system
  /// calls.
  static void handle_signal();
  static void release_signal();

 private:
  sigset_t hosts_mask_{};
  bool is_stopped_ = false;
};

}  // namespace saturation::plugin
