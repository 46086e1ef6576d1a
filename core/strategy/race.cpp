#include "strategy/race.hpp"

#include <cmath>
#include <condition_variable>
#include <list>
#include <span>

#include "strategy/policy.hpp"

namespace saturation::core {
namespace {

using Entrant = Races::Entrant;

/// Unwinds a strategy that has lost, up to the race or the rival that it names.
struct Outrun {
  const Referee* by;
};

/// How a strategy ended. An error that is no reason to give up ends the race as an answer does.
struct Outcome {
  bool is_final = false;
  std::exception_ptr failure;
};

Outcome attempt(const Entrant& entrant) {
  try {
    return {entrant.answers(), nullptr};
  } catch (const Outrun&) {
    throw;
  } catch (const std::bad_alloc&) {
    return {false, std::current_exception()};
  } catch (const std::length_error&) {
    return {false, std::current_exception()};
  } catch (const Error& error) {
    return {error.kind() != Error::Kind::limit, std::current_exception()};
  } catch (...) {
    return {true, std::current_exception()};
  }
}

/// A strategy that can be suspended. It has a thread for the sake of its stack alone: only one of a race's
/// strategies runs at any time.
class Rival : Referee {
 public:
  Rival(Engine& engine, const Entrant& entrant)
      : entrant(entrant), engine_(engine), strand_(engine.new_strand()) {
    strand_.meter.appoint(this);
  }
  Rival(const Rival&) = delete;
  Rival& operator=(const Rival&) = delete;
  ~Rival() override {
    if (!thread_.joinable()) return;
    has_lost_ = true;
    if (!outcome) resume();
    thread_.join();
  }

  /// Runs until it has ended or has charged more than this in all.
  void advance_to(double limit) {
    limit_ = limit;
    try {
      if (!thread_.joinable()) thread_ = start_thread([this] { serve(); });
    } catch (const std::exception&) {
      outcome = Outcome{};  // The system gives no more threads.
      return;
    }
    resume();
  }

  const Entrant& entrant;
  double work = 0;
  double reported = 0;  ///< The part of the work of which the outer race has heard.
  std::optional<Outcome> outcome;

 private:
  void account(double more) override {
    if ((work += slowness_ * more) <= limit_) return;
    hand_over(false);
    await(true);
    if (has_lost_) throw Outrun{this};
  }

  void serve() {
    constexpr double without_heap = 50;  // Two system calls and a page fault, against some dozen nanoseconds.
    await(true);
    if (lacks_heap()) slowness_ = without_heap;
    try {
      outcome = attempt(entrant);
    } catch (const Outrun&) {
      outcome = Outcome{};
    }
    hand_over(false);
  }

  void resume() {
    engine_.swap_strand(strand_);
    hand_over(true);
    await(false);
    engine_.swap_strand(strand_);
  }

  void hand_over(bool to_rival) {
    const std::lock_guard lock(mutex_);
    is_running_ = to_rival;
    changed_.notify_one();
  }

  void await(bool is_running) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return is_running_ == is_running; });
  }

  Engine& engine_;
  Engine::Strand strand_;
  double limit_ = 0;
  double slowness_ = 1;
  bool has_lost_ = false;
  bool is_running_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::thread thread_;
};

/// The favourite runs on the caller's stack. Whenever it charges the meter, its rivals catch up with their
/// shares.
class Race : Referee {
 public:
  Race(Engine& engine, std::span<const Entrant> entrants)
      : context_(engine.context),
        meter_(engine.context.meter()),
        outer_(meter_.appoint(this)),
        favourite_(entrants.front()) {
    try {
      for (const Entrant& entrant : entrants.subspan(1)) rivals_.emplace_back(engine, entrant);
    } catch (...) {
      meter_.appoint(outer_);
      throw;
    }
  }
  Race(const Race&) = delete;
  Race& operator=(const Race&) = delete;
  ~Race() override { meter_.appoint(outer_); }

  /// The strategy that decided the race, and how; null and the first failure if all gave up.
  std::pair<const Entrant*, std::exception_ptr> run() {
    Outcome first;
    try {
      first = attempt(favourite_);
      if (first.is_final) return {&favourite_, first.failure};
      while (std::ranges::any_of(rivals_, [](const Rival& rival) { return !rival.outcome; })) {
        context_.check_interrupt();
        allowed_ = std::max(allowed_, 0.0) + slice();
        catch_up();
      }
    } catch (const Outrun& outrun) {
      if (outrun.by != this) throw;
    }
    for (const Rival& rival : rivals_) {
      if (rival.outcome && rival.outcome->is_final) return {&rival.entrant, rival.outcome->failure};
      if (rival.outcome && !first.failure) first.failure = rival.outcome->failure;
    }
    return {nullptr, first.failure};
  }

  /// The strategies that have started.
  [[nodiscard]] std::string tried() const {
    std::string names = favourite_.name;
    for (const Rival& rival : rivals_) {
      if (rival.work > 0 || rival.outcome) names += ", " + rival.entrant.name;
    }
    return names;
  }

 private:
  [[nodiscard]] double slice() const {
    return std::clamp(granted_ / policy::turns, policy::least_turn, policy::longest_turn);
  }

  /// The part of the granted work of which rivals get their shares.
  [[nodiscard]] double matched() const {
    return granted_ *
           std::lerp(policy::lasting_part, 1.0, policy::half_life / (policy::half_life + granted_));
  }

  void account(double work) override {
    allowed_ += work;
    catch_up();
    if (outer_ != nullptr) outer_->account(work);
  }

  void catch_up() {
    while (granted_ + slice() <= allowed_) {
      granted_ += slice();
      for (Rival& rival : rivals_) {
        const double limit = matched() * rival.entrant.share / favourite_.share;
        const double before = rival.work;
        if (rival.outcome || limit < before + policy::least_turn) continue;
        rival.advance_to(limit);
        if (rival.outcome && rival.outcome->is_final) throw Outrun{this};
        context_.check_interrupt();
        // What a rival has charged beyond its limit, it has not done yet.
        const double done =
            std::min(rival.work, limit) - std::exchange(rival.reported, std::min(rival.work, limit));
        if (outer_ != nullptr) outer_->account(done);
      }
    }
  }

  const Context& context_;
  Meter& meter_;
  Referee* outer_;  ///< Of the race that this one is a part of.
  const Entrant& favourite_;
  std::list<Rival> rivals_;

  double allowed_ = -policy::head_start;  ///< The favourite's work that rivals may match.
  double granted_ = 0;                    ///< The part of it for which they have had their turns.
};

}  // namespace

void Races::decide(const std::string& title, std::vector<Entrant> entrants) {
  const auto run = [&](std::span<const Entrant> field) {
    engine_.context.report(title, " by ", field.front().name, field.size() > 1 ? ", in a race" : "");
    Race race(engine_, field);
    const auto [winner, failure] = race.run();
    if (winner == nullptr) return failure ? failure : std::make_exception_ptr(std::bad_alloc());
    if (failure) std::rethrow_exception(failure);
    if (field.size() > 1) engine_.context.report(title, ": ", winner->name, " won; tried ", race.tried());
    winners_.by_title[title] = winner->name;
    return std::exception_ptr();
  };
  if (const auto known = winners_.by_title.find(title); known != winners_.by_title.end()) {
    const auto winner = std::ranges::find(entrants, known->second, &Entrant::name);
    if (winner != entrants.end() && entrants.size() > 1 && !run({winner, 1})) return;
  }
  std::ranges::stable_sort(entrants, std::greater(), &Entrant::share);
  if (const std::exception_ptr failure = run(entrants)) std::rethrow_exception(failure);
}

}  // namespace saturation::core
