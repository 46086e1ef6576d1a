#include "call/backlog.hpp"

#include <algorithm>

namespace saturation::core {

Backlog::Backlog(ThreadPool& pool, std::size_t count, std::function<void(std::size_t)> job)
    : pool_(pool), count_(count), job_(std::move(job)) {
  pool_.offer(this);
}

Backlog::~Backlog() {
  next_ = count_;
  pool_.withdraw(this);
}

void Backlog::finish() {
  pool_.catch_up(*this, count_ - std::min<std::size_t>(count_, next_));
  pool_.withdraw(this);
  if (failure_) std::rethrow_exception(failure_);
}

bool Backlog::take_one() noexcept {
  const std::size_t index = next_++;
  if (index >= count_) return false;
  try {
    job_(index);
  } catch (...) {
    next_ = count_;
    if (!has_failed_.exchange(true)) failure_ = std::current_exception();
  }
  return true;
}

}  // namespace saturation::core
