#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace saturation {

/// A thread that blocks all signals, so that the host's handlers only ever run on the host's thread.
std::thread start_thread(const std::function<void()>& job);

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

  /// Runs the job for every index below `count`; the caller is worker 0. Rethrows the first exception.
  void run(std::size_t count, const Job& job);

 private:
  void start();
  void serve(unsigned worker);
  void drain(unsigned worker);

  unsigned size_;
  std::vector<std::thread> threads_;
  const Job* job_ = nullptr;
  std::size_t count_ = 0;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<unsigned> round_ = 0;
  std::atomic<unsigned> busy_ = 0;
  std::atomic<bool> is_running_ = false;
  std::atomic<bool> is_open_ = false;
  std::atomic<bool> is_ending_ = false;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace saturation
