#include "call/context.hpp"

#include <sys/random.h>
#include <unistd.h>

#include <cmath>
#include <cstdlib>

namespace saturation::core {
namespace {

std::uint64_t fresh_seed() {
  std::uint64_t seed = 0;
  if (getentropy(&seed, sizeof seed) != 0) seed = std::chrono::system_clock::now().time_since_epoch().count();
  return seed;
}

}  // namespace

Context::Context(const Options& options, Limits limits)
    : options_(options),
      random_(options.seed ? *options.seed : fresh_seed()),
      arena_(std::make_shared<Arena>(std::move(limits))),
      pool_(affordable_threads(options.threads)) {
  arena_->set_helpers(&pool_);
  pool_.set_chore([this] { return arena_->touch_ahead(); });
  if (options.progress && std::getenv("SATURATION_COSTS") != nullptr) ledger_ = std::make_unique<Ledger>();
  if (options.progress && std::getenv("SATURATION_REHEARSAL") != nullptr) pool_.rehearse();
}

// The answer keeps the arena beyond the call.
Context::~Context() {
  if (tally_ == &own_tally_) arena_->set_helpers(nullptr);
}

Context::Context(const Context& parent, std::uint64_t seed)
    : options_(parent.options_),
      cancellation_(parent.cancellation_),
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

// The arena watches its own requests. This is for the many small ones that go to the heap.
void Context::look_at_memory() {
  constexpr double bytes_per_work = 8;  // No loop fills fresh pages faster.
  constexpr double most = 2e8;          // Other processes may take the memory meanwhile.
  next_look_ = all_work_ + least_work_between_looks;
  next_look_ = all_work_ + std::clamp(static_cast<double>(arena_->spare_beyond(0)) / bytes_per_work,
                                      least_work_between_looks, most);
}

void Context::report_rehearsal() const {
  if (const std::optional<Rehearsal>& rehearsal = pool_.rehearsal())
    report(threads(), " threads would have spared ", rehearsal->spared_seconds(), " s");
}

void Context::report_phases() {
  enter(phase_);
  for (std::size_t i = 0; i < phase_names.size(); ++i) {
    if (own_tally_.seconds[i] > 0)
      report("in ", phase_names[i], ": ", own_tally_.seconds[i], " s, ", tally_->multiply_adds[i].load(),
             " multiply-adds");
  }
  report_rehearsal();
  for (std::size_t i = 0; ledger_ && i < prices.size(); ++i)
    report("cost of ", prices[i].name, ": ", ledger_->work[i] * 1e-6, " ms charged, ",
           ledger_->seconds[i] * 1e3, " ms taken");
}

unsigned Context::trials(std::uint32_t prime) {
  ++tests_;
  // A test with z trials fails with chance below 4 / prime^z; docs/guarantees.md has the derivation.
  return static_cast<unsigned>(std::ceil((42 + std::log2(tests_ * (tests_ + 1))) / std::log2(prime)));
}

}  // namespace saturation::core
