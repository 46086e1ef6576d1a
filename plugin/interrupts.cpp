#include "interrupts.hpp"

#include "saturation/error.hpp"

namespace saturation::plugin {
namespace {

// A signal handler can reach nothing but static storage. Each guard starts these anew.
std::atomic<bool> is_interrupted;
std::atomic<int> received;

void take_note(int signal) {
  if (received != SIGTERM) received = signal;
  is_interrupted = true;
}

}  // namespace

InterruptGuard::InterruptGuard(bool defers_termination) {
  received = 0;
  is_interrupted = false;
  struct sigaction action {};
  action.sa_handler = take_note;
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    sigaction(signals[i], nullptr, &saved_[i]);
    if (signals[i] == SIGTERM && !defers_termination) continue;
    if (saved_[i].sa_handler != SIG_IGN && saved_[i].sa_handler != SIG_DFL)
      sigaction(signals[i], &action, nullptr);
  }
}

InterruptGuard::~InterruptGuard() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &saved_[i], nullptr);
}

const std::atomic<bool>& InterruptGuard::flag() {
  return is_interrupted;
}

void InterruptGuard::check() {
  if (is_interrupted) throw Error(Error::Kind::interrupted, "interrupted");
}

int InterruptGuard::signal() {
  return received;
}

}  // namespace saturation::plugin
