#include "interrupts.hpp"

#include "saturation/error.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

// A signal handler can reach nothing but static storage. Each guard starts these anew.
std::atomic<bool> is_interrupted;
std::atomic<int> received;
std::atomic<unsigned> undecided;  ///< A bit for each signal that `decide` has not seen.
int (*decide)(int);

void take_note(int signal) {
  if (decide != nullptr) {
    undecided |= 1U << signal;
  } else if (received != SIGTERM) {
    received = signal;
  }
  is_interrupted = true;
}

}  // namespace

InterruptGuard::InterruptGuard(bool defers_termination, int (*is_fatal)(int)) {
  decide = is_fatal;
  undecided = 0;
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
  for (std::size_t i = 0; i < signals.size(); ++i) {
    // The user's handler may have set another.
    if (struct sigaction now{}; sigaction(signals[i], nullptr, &now) == 0 && now.sa_handler == take_note)
      sigaction(signals[i], &saved_[i], nullptr);
  }
}

const std::atomic<bool>& InterruptGuard::flag() {
  return is_interrupted;
}

void InterruptGuard::nudge() {
  is_interrupted = true;
}

bool InterruptGuard::confirms() {
  is_interrupted = false;
  for (const int signal : signals) {
    const unsigned bit = 1U << signal;
    if (received != 0 || (undecided.fetch_and(~bit) & bit) == 0) continue;
    // The user's handler may work in another ring, or even call this module.
    ring host = currRing;
    const auto own = decide;
    received = own(signal) != 0 ? signal : 0;
    decide = own;
    if (currRing != host) rChangeCurrRing(host);
  }
  if (received != 0) is_interrupted = true;
  return received != 0;
}

void InterruptGuard::check() {
  if (is_interrupted && confirms()) throw Error(Error::Kind::interrupted, "interrupted");
}

int InterruptGuard::signal() {
  return received;
}

}  // namespace saturation::plugin
