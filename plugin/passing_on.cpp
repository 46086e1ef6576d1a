#include "passing_on.hpp"

#include <array>
#include <csignal>

#include "kernel_timer.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

struct Settings {
  ring host = currRing;
  unsigned options = si_opt_1;
  unsigned verbosity = si_opt_2;
  unsigned ring_options = currRing->options;
  int degree_bound = Kstd1_deg;
  int multiplicity_bound = Kstd1_mu;

  void restore() const {
    host->options = ring_options;
    si_opt_1 = options;
    si_opt_2 = verbosity;
    Kstd1_deg = degree_bound;
    Kstd1_mu = multiplicity_bound;
  }
};

constexpr std::array<int, 2> signals{SIGINT, SIGALRM};

// For the signal handler, during a call.
const Settings* users;
std::array<struct sigaction, signals.size()> hosts_handlers;

void remove_handlers() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &hosts_handlers[i], nullptr);
}

void install_handlers();

/// The host's handler may jump out of the call, so the user's settings come back before it runs. If it says
/// to go on, so do ours.
void before_hosts_handler(int signal) {
  Settings ours;
  ours.host = users->host;
  ours.ring_options = ours.host->options;
  users->restore();
  remove_handlers();
  KernelTimer::pause_for([signal] { raise(signal); });
  if (siCntrlc != FALSE) return;
  ours.restore();
  install_handlers();
}

void install_handlers() {
  struct sigaction action {};
  action.sa_handler = before_hosts_handler;
  action.sa_flags = SA_RESTART | SA_NODEFER;
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &action, &hosts_handlers[i]);
}

}  // namespace

bool call_with_default_options(leftv result, leftv arguments) {
  const Settings saved;
  users = &saved;
  install_handlers();
  si_opt_1 = (si_opt_1 & Sy_bit(OPT_REDTHROUGH)) | (rHasGlobalOrdering(currRing) ? Sy_bit(OPT_REDTAIL) : 0) |
             (rField_has_simple_inverse(currRing) ? 0 : Sy_bit(OPT_INTSTRATEGY));
  si_opt_2 = without_guesses;
  currRing->options = si_opt_1;
  Kstd1_deg = 0;
  Kstd1_mu = 0;
  const bool failed = iiExprArithM(result, arguments, '(') != FALSE;
  if (currRing != saved.host) rChangeCurrRing(saved.host);
  saved.restore();
  remove_handlers();
  return failed;
}

}  // namespace saturation::plugin
