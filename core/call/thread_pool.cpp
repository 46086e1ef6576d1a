#include "call/thread_pool.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <system_error>
#include <utility>

#include "call/arena.hpp"
#include "call/backlog.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace saturation::core {
namespace {

/// Polls for about two microseconds.
template <class Condition>
bool holds_at_once(const Condition& holds) {
#ifdef __x86_64__
  constexpr int spins = 100;
  for (int spin = 0; spin < spins; ++spin, __builtin_ia32_pause()) {
    if (holds()) return true;
  }
#endif
  return holds();
}

/// Polls until the condition holds, but not for long, and lets any other thread or process have the core
/// meanwhile.
template <class Condition>
bool holds_soon(const Condition& holds) {
  // Waking a thread takes up to a tenth of this, and most rounds follow each other sooner.
  constexpr std::chrono::microseconds patience{1500};
  if (holds_at_once(holds)) return true;
  const auto deadline = std::chrono::steady_clock::now() + patience;
  for (; std::chrono::steady_clock::now() < deadline; std::this_thread::yield()) {
    if (holds()) return true;
  }
  return holds();
}

/// Whoever brings the count to zero notifies it.
void await_zero(const std::atomic<unsigned>& count) {
  if (holds_soon([&] { return count == 0; })) return;
  for (unsigned seen = count; seen != 0; seen = count) count.wait(seen);
}

}  // namespace

void BriefMutex::lock() {
  if (!holds_soon([&] { return mutex_.try_lock(); })) mutex_.lock();
}

ThreadPool::~ThreadPool() {
  is_ending_ = true;
  ++round_;
  wake(threads_.size());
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

bool lacks_heap() {
#ifdef __GLIBC__
  constexpr std::size_t most_padding = 1024;  // A page of its own is larger.
  const std::unique_ptr<void, decltype(&std::free)> byte(std::malloc(1), &std::free);
  return malloc_usable_size(byte.get()) > most_padding;
#else
  return false;
#endif
}

unsigned affordable_threads(unsigned wanted) {
  // A stack and a heap take 72 MB. All threads together may take a quarter of what is left.
  constexpr std::uint64_t per_thread = 4 * (std::uint64_t{72} << 20);
  return wanted == 1 ? 1 : std::min<std::uint64_t>(wanted, 1 + Limits().spare_addresses() / per_thread);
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

bool ThreadPool::take_from_backlog() {
  if (backlog_ == nullptr) return false;
  ++at_backlog_;
  Backlog* backlog = backlog_;
  const bool has_taken = backlog != nullptr && backlog->take_one();
  if (!has_taken) backlog_.compare_exchange_strong(backlog, nullptr);
  if (--at_backlog_ == 0) at_backlog_.notify_all();
  return has_taken;
}

void ThreadPool::offer(Backlog* backlog) {
  backlog_ = backlog;
  if (rehearsal_) rehearsal_->note_waiting(size_);
}

void ThreadPool::catch_up(Backlog& backlog, std::size_t count) {
  if (rehearsal_ && backlog_ == &backlog && count > 1 && can_help()) rehearsal_->use_waiting();
  run(count, [&](std::size_t, unsigned) { backlog.take_one(); });
}

void ThreadPool::withdraw(Backlog* backlog) {
  backlog_.compare_exchange_strong(backlog, nullptr);
  await_zero(at_backlog_);
}

void ThreadPool::await_round(unsigned seen, unsigned worker) {
  const auto has_begun = [&] { return round_ != seen; };
  const auto has_work = [&] { return has_begun() || backlog_ != nullptr; };
  const auto has_work_after_chores = [&] {
    while (worker == 1 && chore_ && !has_work() && chore_()) continue;
    return has_work();
  };
  while (holds_at_once(has_work) || holds_soon(has_work_after_chores)) {
    if (has_begun()) return;
    take_from_backlog();
  }
  std::unique_lock lock(mutex_);
  ++sleepers_;
  new_round_.wait(lock, has_begun);
  --sleepers_;
}

void ThreadPool::wake(std::size_t count) {
  if (sleepers_ == 0) return;
  const std::lock_guard lock(mutex_);
  while (count-- > 0) new_round_.notify_one();
}

void ThreadPool::serve(unsigned worker) {
  if (lacks_heap()) return;  // The others take its part.
  for (unsigned seen = 0;; await_round(seen, worker)) {
    seen = round_;
    if (is_ending_) return;
    // A worker that comes too late for a round must not hold it up.
    ++busy_;
    if (is_open_) join(worker);
    if (--busy_ == 0) busy_.notify_one();
  }
}

void ThreadPool::join(unsigned thread) {
  // A thread keeps its number if it can, and so the scratch memory in its cache.
  const unsigned worker = workers_ < size_ ? ++joined_ : thread;
  if (worker >= workers_) return;
  // Each wakes two more, so that no thread spends long on that, and a small round wakes few.
  wake(std::min<std::size_t>(2, count_ - std::min<std::size_t>(count_, next_ + 1)));
  drain(worker);
}

void ThreadPool::drain(unsigned worker) {
  try {
    for (std::size_t index = next_++; index < count_; index = next_++) (*job_)(index, worker);
  } catch (...) {
    next_ = count_;
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
    has_failed_ = true;
  }
}

void ThreadPool::rehearse_round(const std::function<void(Rehearsal&)>& round) {
  is_running_ = true;
  const std::unique_ptr<std::atomic<bool>, void (*)(std::atomic<bool>*)> end(
      &is_running_, [](std::atomic<bool>* flag) { *flag = false; });
  round(*rehearsal_);
}

void ThreadPool::run(std::size_t count, const Job& job, std::size_t most_workers) {
  if (count <= 1 || most_workers <= 1 || !can_help()) {
    for (std::size_t index = 0; index < count; ++index) job(index, 0);
    return;
  }
  if (rehearsal_) {
    return rehearse_round([&](Rehearsal& rehearsal) {
      std::size_t index = 0;
      rehearsal.run_while(std::min<std::size_t>({size_, most_workers, count}), [&](unsigned worker) {
        job(index, worker);
        return ++index < count;
      });
    });
  }
  if (threads_.empty()) start();
  job_ = &job;
  count_ = count;
  workers_ = most_workers;
  joined_ = 0;
  next_ = 0;
  is_running_ = true;
  is_open_ = true;
  ++round_;
  wake(std::min<std::size_t>(2, count - 1));
  drain(0);
  is_open_ = false;
  while (busy_ != 0 && take_from_backlog()) continue;
  await_zero(busy_);
  is_running_ = false;
  if (has_failed_.exchange(false)) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void ThreadPool::await(const std::function<bool()>& holds) const {
  constexpr std::chrono::microseconds nap{100};  // Short beside the time that has been waited by then.
  const auto is_over = [&] { return holds() || has_failed_; };
  if (!holds_soon(is_over)) {
    while (!is_over()) std::this_thread::sleep_for(nap);
  }
  if (has_failed_) throw std::exception();  // The round reports the first failure.
}

}  // namespace saturation::core
