#pragma once

#include <array>
#include <atomic>
#include <csignal>

namespace saturation::plugin {

/// Singular's and Sage's handlers jump out of running code, past destructors and threads. For its lifetime
/// this guard replaces them by one that only takes note.
class InterruptGuard {
 public:
  /// Singular's handler of SIGTERM cleans up, and so can wait for a lock that the running code holds. In Sage
  /// that signal is the user's.
  /// `is_fatal` is asked on the calling thread whether a signal ends the call; without it, each does.
  explicit InterruptGuard(bool defers_termination, int (*is_fatal)(int signal) = nullptr);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  static const std::atomic<bool>& flag();
  /// Raises the flag without a signal. A signal handler may call it.
  static void nudge();

  /// For a raised flag, whether the call must end. Otherwise the flag is lowered.
  static bool confirms();
  /// Throws if the call must end.
  static void check();
  /// The signal that came during the last guard's lifetime, or 0.
  static int signal();

 private:
  static constexpr std::array<int, 3> signals{SIGINT, SIGALRM, SIGTERM};
  std::array<struct sigaction, signals.size()> saved_{};
};

}  // namespace saturation::plugin
