#include "kernel_timer.hpp"

#include <sys/time.h>
#include <csignal>
#include <utility>
#include "interrupts.hpp"
#include "singular.hpp"

namespace saturation::plugin {

namespace {

// For the signal handler.
volatile std::sig_atomic_t has_expired = 0;
KernelTimer::Effect wanted_effect;
bool is_taken = false;
int hosts_bound;
unsigned hosts_options;
unsigned hosts_verbosity;
unsigned users = 0;
struct sigaction hosts_action;

/// Returns what was left of the time.
itimerval disarm() {
  const itimerval none{};
  itimerval left{};
  setitimer(ITIMER_PROF, &none, &left);
  is_taken = false;
  return left;
}

void mask_interrupts(int how, sigset_t* before = nullptr) {
  sigset_t mask;
  sigemptyset(&mask);
  sigaddset(&mask, SIGINT);
  pthread_sigmask(how, &mask, before);
}

void expire(int /*signal*/) {
  if (!is_taken) return;
  has_expired = 1;
  if (wanted_effect == KernelTimer::Effect::nudges_engine) return InterruptGuard::nudge();
  if (sigset_t pending; wanted_effect == KernelTimer::Effect::stops_bases && sigpending(&pending) == 0 &&
                        sigismember(&pending, SIGINT) == 1) {
    KernelTimer::pause_for([] { mask_interrupts(SIG_UNBLOCK); });
  }
  // No pair is below this bound. The kernel's flag for Ctrl-C would do too, but `std` then reads before its
  // list of pairs.
  Kstd1_deg = -1;
  // Reducing the tails of a part of a basis can take far longer than all of it.
  si_opt_1 =
      (si_opt_1 | Sy_bit(OPT_DEGBOUND)) & ~(Sy_bit(OPT_REDSB) | Sy_bit(OPT_REDTAIL) | Sy_bit(OPT_REDTHROUGH));
  if (wanted_effect == KernelTimer::Effect::stops_interpreter) errorreported = 1;
}

}  // namespace

void KernelTimer::handle_signal() {
  struct sigaction action {};
  action.sa_handler = expire;
  action.sa_flags = SA_RESTART | SA_NODEFER;
  if (users++ == 0) sigaction(SIGPROF, &action, &hosts_action);
}

void KernelTimer::release_signal() {
  if (--users > 0) return;
  std::signal(SIGPROF, SIG_IGN);  // This discards one that is on its way to another thread.
  sigaction(SIGPROF, &hosts_action, nullptr);
}

bool KernelTimer::is_running() {
  return is_taken;
}

void KernelTimer::pause_for(const std::function<void()>& job) {
  if (!is_taken) return job();
  const itimerval left = disarm();
  const int bound = std::exchange(Kstd1_deg, hosts_bound);
  const unsigned options = std::exchange(si_opt_1, hosts_options);
  const unsigned verbosity = std::exchange(si_opt_2, hosts_verbosity);
  job();
  si_opt_2 = verbosity;
  Kstd1_deg = bound;
  si_opt_1 = options;
  is_taken = true;
  // Within the handler, the next period may not have begun.
  const itimerval rest{left.it_interval, timerisset(&left.it_value) ? left.it_value : left.it_interval};
  setitimer(ITIMER_PROF, &rest, nullptr);
}

KernelTimer::KernelTimer(std::chrono::duration<double> time, Effect effect) {
  constexpr long million = 1000000;
  const long microseconds = std::chrono::duration_cast<std::chrono::microseconds>(time).count() + 1;
  if (effect == Effect::stops_bases) mask_interrupts(SIG_BLOCK, &hosts_mask_);
  handle_signal();
  has_expired = 0;
  wanted_effect = effect;
  hosts_bound = Kstd1_deg;
  hosts_options = si_opt_1;
  hosts_verbosity = si_opt_2;
  is_taken = true;
  // The kernel restores its options now and then, so the signal is repeated.
  const itimerval setting{
      {0, effect == Effect::nudges_engine ? static_cast<suseconds_t>(microseconds) : million / 1000},
      {microseconds / million, static_cast<suseconds_t>(microseconds % million)}};
  setitimer(ITIMER_PROF, &setting, nullptr);
}

bool KernelTimer::stop() {
  if (std::exchange(is_stopped_, true)) return false;
  disarm();
  release_signal();
  Kstd1_deg = hosts_bound;
  si_opt_1 = hosts_options;
  si_opt_2 = hosts_verbosity;
  if (wanted_effect == Effect::stops_bases) pthread_sigmask(SIG_SETMASK, &hosts_mask_, nullptr);
  return has_expired != 0;
}

}  // namespace saturation::plugin
