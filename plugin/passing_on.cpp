#include "passing_on.hpp"

#include "interrupts.hpp"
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

// For the signal handler, during a call.
const Settings* users;

/// The first Ctrl-C asks Singular's routines to stop. Not all of them listen, so the second goes to the host.
bool on_signal() {
  siCntrlc = TRUE;
  if (!InterruptGuard::flag()) return false;
  users->restore();
  return true;
}

}  // namespace

bool call_with_default_options(leftv result, leftv arguments) {
  const Settings saved;
  users = &saved;
  const InterruptGuard guard(on_signal);
  si_opt_1 = (rHasGlobalOrdering(currRing) ? Sy_bit(OPT_REDTAIL) : 0) |
             (rField_has_simple_inverse(currRing) ? 0 : Sy_bit(OPT_INTSTRATEGY));
  si_opt_2 = 0;
  currRing->options = si_opt_1;
  Kstd1_deg = 0;
  Kstd1_mu = 0;
  const bool failed = iiExprArithM(result, arguments, '(') != FALSE;
  if (currRing != saved.host) rChangeCurrRing(saved.host);
  saved.restore();
  if (InterruptGuard::flag()) {
    // A basis that was cut short looks like any other.
    siCntrlc = FALSE;
    result->CleanUp();
    InterruptGuard::check();
  }
  return failed;
}

}  // namespace saturation::plugin
