#include "call/thread_pool.hpp"

#include <csignal>
#include <system_error>
#include <utility>

#include "call/arena.hpp"

namespace saturation {
namespace {

/// Rounds follow each other within microseconds, so poll for a while before going to sleep.
void await_change(const std::atomic<unsigned>& value, unsigned old) {
  constexpr int polls = 4000;
#ifdef __x86_64__
  constexpr int spins = 1000;
  for (int spin = 0; spin < spins && value.load() == old; ++spin) __builtin_ia32_pause();
#endif
  for (int poll = 0; poll < polls && value.load() == old; ++poll) std::this_thread::yield();
  value.wait(old);
}

}  // namespace

ThreadPool::~ThreadPool() {
  is_ending_ = true;
  ++round_;
  round_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

std::thread start_thread(const std::function<void()>& job) {
  struct FullMask {
    sigset_t saved{};
    FullMask() {
      sigset_t all;
      sigfillset(&all);
      pthread_sigmask(SIG_SETMASK, &all, &saved);
    }
    ~FullMask() { pthread_sigmask(SIG_SETMASK, &saved, nullptr); }
  };
  // A thread's first exception allocates its runtime state, and aborts if memory has run out by then. So that
  // state is allocated at once, while there is known to be room for it beside the stack.
  constexpr std::size_t room = std::size_t{12} << 20;
  require_memory(room);
  const FullMask inherited;
  return std::thread([job] {
    [[maybe_unused]] const volatile int primed = std::uncaught_exceptions();
    job();
  });
}

void ThreadPool::start() {
  threads_.reserve(size_ - 1);
  try {
    for (unsigned worker = 1; worker < size_; ++worker)
      threads_.push_back(start_thread([this, worker] { serve(worker); }));
  } catch (const std::exception&) {
    size_ = threads_.size() + 1;  // The system gives no more threads; the answer does not depend on them.
  }
}

void ThreadPool::serve(unsigned worker) {
  for (unsigned seen = 0;; await_change(round_, seen)) {
    seen = round_;
    if (is_ending_) return;
    // A worker that comes too late for a round must not hold it up.
    ++busy_;
    if (is_open_) drain(worker);
    --busy_;
    busy_.notify_one();
  }
}

void ThreadPool::drain(unsigned worker) {
  try {
    for (std::size_t index = next_++; index < count_; index = next_++) (*job_)(index, worker);
  } catch (...) {
    next_ = count_;
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
  }
}

void ThreadPool::run(std::size_t count, const Job& job) {
  if (size_ == 1 || count <= 1) {
    for (std::size_t index = 0; index < count; ++index) job(index, 0);
    return;
  }
  if (threads_.empty()) start();
  job_ = &job;
  count_ = count;
  next_ = 0;
  is_running_ = true;
  is_open_ = true;
  ++round_;
  round_.notify_all();
  drain(0);
  is_open_ = false;
  for (unsigned busy = busy_; busy != 0; busy = busy_) await_change(busy_, busy);
  is_running_ = false;
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

}  // namespace saturation
