#pragma once

#include <atomic>

namespace saturation::plugin {

/// Singular's and Sage's handlers jump out of running code, past destructors and threads. For its lifetime
/// this guard replaces them by one that only takes note.
class InterruptGuard {
 public:
  /// The handler also calls `on_signal`, if there is one, which says whether the host's handler is to follow.
  explicit InterruptGuard(bool (*on_signal)() = nullptr);
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard();

  static const std::atomic<bool>& flag();
  /// Throws if the flag is set.
  static void check();
  /// The signal that came during the last guard's lifetime, or 0.
  static int signal();
};

}  // namespace saturation::plugin
