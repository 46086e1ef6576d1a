#pragma once

#include <algorithm>
#include <chrono>
#include <sstream>
#include <utility>

#include "call/arena.hpp"
#include "call/assertion.hpp"
#include "call/cancellation.hpp"
#include "call/costs.hpp"
#include "call/meter.hpp"
#include "call/random.hpp"
#include "call/ranges.hpp"
#include "call/tally.hpp"
#include "call/thread_pool.hpp"
#include "saturation/saturation.hpp"

namespace saturation::core {

/// The state of one call: threads, memory, randomness, cancellation and progress.
class Context {
 public:
  explicit Context(const Options& options, Limits limits = Limits());
  /// A silent single-threaded context for work that `parent` hands to one of its threads.
  Context(const Context& parent, std::uint64_t seed);
  ~Context();

  [[nodiscard]] bool proof() const { return options_.proof; }
  [[nodiscard]] unsigned threads() const { return pool_.size(); }
  [[nodiscard]] double seconds() const;
  Random& random() { return random_; }
  [[nodiscard]] const SharedArena& arena() const { return arena_; }

  /// Throws if the user has asked to stop. Any thread may call it.
  void check_interrupt() const { cancellation_->check(); }

  /// Counts work, best before it is done, and polls for cancellation and for exhausted memory. Rival
  /// strategies may run meanwhile, so no parallel job may call it.
  template <class Count>
  void charge(Cost cost, Count count) {
    poll(cost, count);
    meter_.charge(price(cost, count));
  }
  /// The same for work that no race counts, such as that on exact numbers.
  template <class Count>
  void poll(Cost cost, Count count) {
    check_interrupt();
    if (ledger_) ledger_->enter(cost, price(cost, count), seconds());
    if ((all_work_ += price(cost, count)) > next_look_) look_at_memory();
  }
  /// Of all strategies and primes.
  [[nodiscard]] double all_work() const { return all_work_; }
  /// Of the running strategy.
  [[nodiscard]] double work() const { return meter_.work(); }
  Meter& meter() { return meter_; }

  /// Exchanges what each strategy of a race has for itself.
  void swap_strand(Meter& meter, bool& is_silent, Phase& phase) {
    std::swap(meter_, meter);
    std::swap(silent_, is_silent);
    phase = enter(phase);
  }

  [[nodiscard]] Phase phase() const { return phase_; }
  /// Adds products of linear algebra to the current phase. Any thread may call it.
  void tally(std::uint64_t multiply_adds) const {
    tally_->multiply_adds[static_cast<std::size_t>(phase_)].fetch_add(multiply_adds,
                                                                      std::memory_order_relaxed);
  }
  /// One line of progress for each phase that has run.
  void report_phases();
  /// One line, if the environment variable SATURATION_REHEARSAL has asked for a rehearsal of the threads.
  void report_rehearsal() const;

  /// Sets the phase for its lifetime.
  class InPhase {
   public:
    InPhase(Context& context, Phase phase) : context_(context), before_(context.enter(phase)) {}
    InPhase(const InPhase&) = delete;
    InPhase& operator=(const InPhase&) = delete;
    ~InPhase() { context_.enter(before_); }

   private:
    Context& context_;
    Phase before_;
  };

  /// How many independent trials the next randomised test needs if each misleads with chance 1 / prime.
  /// The j-th test may fail with chance 2^-40 / (j (j + 1)), so a whole call stays below 2^-40.
  unsigned trials(std::uint32_t prime);

  ThreadPool& pool() { return pool_; }
  void parallel_for(std::size_t count, const ThreadPool::Job& job) { pool_.run(count, job); }

  /// Calls `job(begin, end)` on `Ranges`, or once if no thread can help.
  template <class Job>
  void parallel_ranges(std::size_t count, std::size_t grain, const Job& job) {
    const Ranges ranges(count, grain, threads());
    if (ranges.size() == 1 || !pool_.can_help()) return job(std::size_t{0}, count);
    pool_.run(ranges.size(), [&](std::size_t part, unsigned) {
      if (ranges.start(part) < ranges.start(part + 1)) job(ranges.start(part), ranges.start(part + 1));
    });
  }

  /// The same for a job that charges its work: `job(own, begin, end)` gets a context of its own, and this one
  /// is charged afterwards. The job draws no random numbers.
  template <class Job>
  void charged_ranges(std::size_t count, std::size_t grain, const Job& job) {
    std::atomic<std::uint64_t> work = 0;  // Whole numbers add up alike in any order.
    parallel_ranges(count, grain, [&](std::size_t begin, std::size_t end) {
      Context own(*this, 0);
      job(own, begin, end);
      work += static_cast<std::uint64_t>(own.work());
    });
    charge(Cost::estimate, work.load());
  }

  /// Shows one line of progress, if the user has asked for them.
  template <class... Parts>
  void report(const Parts&... parts) const {
    if (silent_ || !options_.progress) return;
    std::ostringstream line;
    line.precision(3);
    line << std::fixed << '[' << seconds() << " s] ";
    (line << ... << parts);
    options_.progress(line.str());
  }

  /// Stops the reports for its lifetime.
  class Silence {
   public:
    explicit Silence(Context& context) : context_(context), before_(std::exchange(context.silent_, true)) {}
    Silence(const Silence&) = delete;
    Silence& operator=(const Silence&) = delete;
    ~Silence() { context_.silent_ = before_; }

   private:
    Context& context_;
    bool before_;
  };

 private:
  /// Returns the phase so far.
  Phase enter(Phase phase);
  void look_at_memory();

  /// A look at the limits takes a hundredth of this much work, which fills less than their reserve.
  static constexpr double least_work_between_looks = 1e7;

  const Options& options_;
  Cancellation own_cancellation_{options_};
  const Cancellation* cancellation_ = &own_cancellation_;  ///< That of the whole call.
  Random random_;
  SharedArena arena_;
  ThreadPool pool_;
  Meter meter_;
  Tally own_tally_;
  Tally* tally_ = &own_tally_;  ///< That of the whole call, which takes no seconds from its threads.
  Phase phase_ = Phase::bases;
  double phase_start_ = 0;
  bool silent_ = false;
  double tests_ = 0;
  double all_work_ = 0;
  double next_look_ = least_work_between_looks;
  std::unique_ptr<Ledger> ledger_;  ///< Only if the environment variable SATURATION_COSTS asks for it.
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// `Context::parallel_ranges`, or one range if there is no context.
template <class Job>
void in_ranges(Context* context, std::size_t count, std::size_t grain, const Job& job) {
  context != nullptr ? context->parallel_ranges(count, grain, job) : job(std::size_t{0}, count);
}

/// So many items, each of some nanoseconds, are worth a thread.
constexpr std::size_t light_grain = 1024;

}  // namespace saturation::core
