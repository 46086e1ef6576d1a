// Work that no thread waits for yet.
#pragma once

#include "call/thread_pool.hpp"

namespace saturation::core {

/// Jobs for the threads of a pool that would otherwise wait, at the end of a round or between two. They touch
/// nothing that the caller uses until `finish`, and start no rounds.
class Backlog {
 public:
  /// Offers `job(index)` for every index below `count`. The pool then forgets any earlier backlog, whose jobs
  /// wait for their `finish`.
  Backlog(ThreadPool& pool, std::size_t count, std::function<void(std::size_t)> job);
  Backlog(const Backlog&) = delete;
  Backlog& operator=(const Backlog&) = delete;
  /// Drops the jobs that have not started, and waits for the others.
  ~Backlog();

  /// Runs what is left on all threads. Rethrows the first exception of any job.
  void finish();

  /// False if no job was left.
  bool take_one() noexcept;

 private:
  ThreadPool& pool_;
  std::size_t count_;
  std::function<void(std::size_t)> job_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> has_failed_ = false;
  std::exception_ptr failure_;
};

}  // namespace saturation::core
