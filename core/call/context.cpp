#include "call/context.hpp"

#include <sys/random.h>
#include <unistd.h>

#include <cmath>

namespace saturation {
namespace {

std::uint64_t fresh_seed() {
  std::uint64_t seed = 0;
  if (getentropy(&seed, sizeof seed) != 0) seed = std::chrono::system_clock::now().time_since_epoch().count();
  return seed;
}

}  // namespace

Context::Context(const Options& options)
    : options_(options),
      random_(options.seed ? *options.seed : fresh_seed()),
      arena_(std::make_shared<Arena>()),
      pool_(options.threads) {
  arena_->set_helpers(&pool_);
}

// The answer keeps the arena beyond the call.
Context::~Context() {
  if (tally_ == &own_tally_) arena_->set_helpers(nullptr);
}

Context::Context(const Context& parent, std::uint64_t seed)
    : options_(parent.options_),
      random_(seed),
      arena_(parent.arena_),
      pool_(1),
      tally_(parent.tally_),
      phase_(parent.phase_),
      silent_(true) {}

double Context::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

Phase Context::enter(Phase phase) {
  const double now = seconds();
  own_tally_.seconds[static_cast<std::size_t>(phase_)] += now - std::exchange(phase_start_, now);
  return std::exchange(phase_, phase);
}

void Context::report_phases() {
  enter(phase_);
  for (std::size_t i = 0; i < phase_names.size(); ++i) {
    if (own_tally_.seconds[i] > 0)
      report("in ", phase_names[i], ": ", own_tally_.seconds[i], " s, ", tally_->multiply_adds[i].load(),
             " multiply-adds");
  }
}

unsigned Context::trials(std::uint32_t prime) {
  ++tests_;
  // A test with z trials fails with chance below 4 / prime^z; docs/guarantees.md has the derivation.
  return static_cast<unsigned>(std::ceil((42 + std::log2(tests_ * (tests_ + 1))) / std::log2(prime)));
}

}  // namespace saturation
