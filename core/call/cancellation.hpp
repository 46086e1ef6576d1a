#pragma once

#include <thread>

#include "saturation/saturation.hpp"

namespace saturation::core {

inline Error time_limit() {
  return {Error::Kind::timeout, "time limit: the call has used up its \"seconds\"; allow more"};
}

/// Follows `Options::cancel` and the deadline. The thread that makes it is the calling one.
class Cancellation {
 public:
  explicit Cancellation(const Options& options) : options_(options) {}

  /// Throws if the user has asked to stop. Any thread may call it.
  void check() const {
    if (options_.cancel != nullptr && options_.cancel->load(std::memory_order_relaxed)) confirm();
    if (options_.deadline && std::chrono::steady_clock::now() > *options_.deadline) throw time_limit();
  }

 private:
  void confirm() const {
    if (options_.confirms_cancel && !is_confirmed_) {
      if (std::this_thread::get_id() != caller_ || !options_.confirms_cancel()) return;
      is_confirmed_ = true;
    }
    throw Error(Error::Kind::interrupted, "interrupted");
  }

  const Options& options_;
  std::thread::id caller_ = std::this_thread::get_id();
  mutable std::atomic<bool> is_confirmed_ = false;
};

}  // namespace saturation::core
