// A copy of the session, in which Singular's kernel works beside the engine. In the session itself it could
// not be stopped in the middle of a reduction.
#pragma once

#include <sys/types.h>
#include <csignal>
#include <functional>

class sleftv;

namespace saturation::plugin {

class KernelProcess {
 public:
  enum class State {
    running,
    answered,
    /// It has ended, but its coefficients cannot be sent.
    ended_mutely,
    /// It has met an error or its limit on memory, or could not be started.
    failed,
  };

  /// `job` returns whether it failed. Its result is an ideal or a module, alone or in a list with an int.
  explicit KernelProcess(const std::function<bool(sleftv* result)>& job);
  KernelProcess(const KernelProcess&) = delete;
  KernelProcess& operator=(const KernelProcess&) = delete;
  ~KernelProcess();

  State state();
  /// Once it has answered.
  void fetch(sleftv* result) const;

 private:
  int file_;
  pid_t child_ = -1;
  State state_ = State::failed;
  sigset_t hosts_mask_{};
};

}  // namespace saturation::plugin
