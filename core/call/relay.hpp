// Jobs of one round that depend on each other.
#pragma once

#include <span>

#include "call/thread_pool.hpp"

namespace saturation::core {

/// A count that the jobs of one round raise in turn, and for which later jobs of it wait.
class Relay {
 public:
  explicit Relay(ThreadPool& pool) : pool_(pool) {}

  /// Whoever sees the new count sees all that was written before.
  void raise(std::size_t count);
  [[nodiscard]] std::size_t count() const;

  /// In a rehearsal, when the count was reached; infinite if it has not been.
  [[nodiscard]] double time_of(std::size_t count) const;

 private:
  struct News {
    std::size_t count;
    double time;
  };

  alignas(64) std::atomic<std::size_t> count_ = 0;
  ThreadPool& pool_;
  std::vector<News> rehearsed_;
};

/// Does what a job can do for now. Returns the count of its relay from which it can go on, or nothing at its
/// end.
using ResumableJob = std::function<std::optional<std::size_t>(std::size_t index)>;

/// Runs jobs that give up their thread rather than wait; job i listens to relay i modulo their number. A free
/// thread takes the first job that can go on.
void run_resumable(ThreadPool& pool, std::size_t count, std::span<const Relay* const> relays,
                   const ResumableJob& job);

}  // namespace saturation::core
