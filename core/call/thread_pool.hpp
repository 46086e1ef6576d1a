#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "call/rehearsal.hpp"

namespace saturation::core {

class Backlog;

/// A thread that blocks all signals, so that the host's handlers only ever run on the host's thread.
std::thread start_thread(const std::function<void()>& job);

/// Under `ulimit -v`, the C library may find no addresses for a heap of this thread. It then maps pages for
/// each allocation, which takes many times as long.
bool lacks_heap();

/// As many of these threads as leave most of the addresses under `ulimit -v` to the computation.
unsigned affordable_threads(unsigned wanted);

/// For locks that are held for some microseconds. Sleeping on a plain mutex and waking up take many times as
/// long.
class BriefMutex {
 public:
  void lock();
  void unlock() { mutex_.unlock(); }

 private:
  std::mutex mutex_;
};

/// Threads that start at first use and end with the pool, so that none outlives a call or meets a fork.
class ThreadPool {
 public:
  using Job = std::function<void(std::size_t index, unsigned worker)>;

  explicit ThreadPool(unsigned size) : size_(size) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  [[nodiscard]] unsigned size() const { return size_; }
  /// Whether there are other threads, and no job is running on them.
  [[nodiscard]] bool can_help() const { return !is_running_ && size_ > 1; }

  /// One thread calls this while it waits for a round. It does some microseconds of work, or returns false,
  /// and does not throw. To be set before the first round.
  void set_chore(std::function<bool()> chore) { chore_ = std::move(chore); }

  /// Waiting threads take the jobs of the last backlog that was offered.
  void offer(Backlog* backlog);
  /// Makes a round of so many of its jobs.
  void catch_up(Backlog& backlog, std::size_t count);
  /// Returns once no waiting thread is at work on it.
  void withdraw(Backlog* backlog);

  /// From now on the caller runs all jobs itself.
  void rehearse() { rehearsal_.emplace(); }
  [[nodiscard]] const std::optional<Rehearsal>& rehearsal() const { return rehearsal_; }
  /// Lets the caller act out one round by itself.
  void rehearse_round(const std::function<void(Rehearsal&)>& round);
  /// That of the running round, or null.
  Rehearsal* running_rehearsal() { return rehearsal_ && is_running_ ? &*rehearsal_ : nullptr; }

  /// Runs the job for every index below `count`, which start in that order, on at most so many workers. These
  /// are numbered from 0, which is the caller, so each can have its own scratch memory. Rethrows the first
  /// exception. A job that calls this runs the new ones itself, as worker 0.
  void run(std::size_t count, const Job& job, std::size_t most_workers = ~std::size_t{0});

  /// For a job: waits until other jobs of its round make the condition true. Throws if one of them has
  /// failed.
  void await(const std::function<bool()>& holds) const;

 private:
  void start();
  void serve(unsigned worker);
  void join(unsigned thread);
  void drain(unsigned worker);
  void await_round(unsigned seen, unsigned worker);
  bool take_from_backlog();
  void wake(std::size_t count);

  unsigned size_;
  std::vector<std::thread> threads_;
  std::function<bool()> chore_;
  std::atomic<Backlog*> backlog_ = nullptr;
  std::atomic<unsigned> at_backlog_ = 0;
  const Job* job_ = nullptr;
  std::size_t count_ = 0;
  std::size_t workers_ = 0;
  std::atomic<unsigned> joined_ = 0;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<unsigned> round_ = 0;
  std::atomic<unsigned> busy_ = 0;
  std::atomic<bool> is_running_ = false;
  std::atomic<bool> is_open_ = false;
  std::atomic<bool> is_ending_ = false;
  std::atomic<bool> has_failed_ = false;
  std::atomic<unsigned> sleepers_ = 0;
  std::condition_variable new_round_;
  std::optional<Rehearsal> rehearsal_;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

/// `ThreadPool::run`, or a plain loop if there is no pool.
inline void run_on(ThreadPool* pool, std::size_t count, const ThreadPool::Job& job) {
  if (pool != nullptr) return pool->run(count, job);
  for (std::size_t index = 0; index < count; ++index) job(index, 0);
}

}  // namespace saturation::core
