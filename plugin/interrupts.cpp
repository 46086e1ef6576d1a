#include "interrupts.hpp"

#include <array>
#include <csignal>

#include "saturation/error.hpp"

namespace saturation::plugin {
namespace {

constexpr std::array<int, 2> signals{SIGINT, SIGALRM};

// A signal handler can reach nothing but static storage. Each guard starts these anew.
std::atomic<bool> is_interrupted;
std::atomic<int> received;
bool (*listener)();
std::array<struct sigaction, signals.size()> saved;

void restore_handlers() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &saved[i], nullptr);
}

void take_note(int signal) {
  if (listener != nullptr && listener()) {
    restore_handlers();
    raise(signal);
  }
  received = signal;
  is_interrupted = true;
}

}  // namespace

InterruptGuard::InterruptGuard(bool (*on_signal)()) {
  received = 0;
  is_interrupted = false;
  listener = on_signal;
  struct sigaction action {};
  action.sa_handler = take_note;
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    struct sigaction before {};
    sigaction(signals[i], nullptr, &before);
    if (before.sa_handler != take_note) saved[i] = before;
    if (before.sa_handler != SIG_IGN && before.sa_handler != SIG_DFL) sigaction(signals[i], &action, nullptr);
  }
}

InterruptGuard::~InterruptGuard() {
  restore_handlers();
}

void InterruptGuard::check() {
  if (is_interrupted) throw Error(Error::Kind::interrupted, "interrupted");
}

const std::atomic<bool>& InterruptGuard::flag() {
  return is_interrupted;
}

int InterruptGuard::signal() {
  return received;
}

}  // namespace saturation::plugin
