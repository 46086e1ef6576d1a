// A race among strategies, by counted work. It bounds what a wrong guess at the best strategy can cost.
#pragma once

#include <map>

#include "engine/engine.hpp"

namespace saturation::core {

/// One way to an answer. It is plain code that charges the meter, and the race suspends it there.
template <class Result>
struct Strategy {
  std::string name;
  /// Its work beside that of the others. The first with the largest share is the favourite; 0 leaves it out.
  double share;
  /// Nothing to give up. Running out of memory or meeting a limit is giving up too.
  std::function<std::optional<Result>()> run;
};

/// For its lifetime, the races around a strategy count only a part of its work, so that their rivals run
/// less.
class Discount : Referee {
 public:
  Discount(Meter& meter, double part) : meter_(meter), outer_(meter.appoint(this)), part_(part) {}
  Discount(const Discount&) = delete;
  Discount& operator=(const Discount&) = delete;
  ~Discount() override { meter_.appoint(outer_); }

 private:
  void account(double work) override {
    if (outer_ != nullptr) outer_->account(part_ * work);
  }

  Meter& meter_;
  Referee* outer_;
  double part_;
};

/// Runs the races of one computation.
class Races {
 public:
  struct Winners {
    std::map<std::string, std::string> by_title;

    /// Those of a related problem, such as the same at values of its last parameter.
    Winners& within(const std::string& problem) {
      std::unique_ptr<Winners>& inner = inner_[problem];
      return *(inner ? inner : inner = std::make_unique<Winners>());
    }

   private:
    std::map<std::string, std::unique_ptr<Winners>> inner_;
  };

  /// A race whose winner is known, from the same computation modulo another prime, starts with that alone.
  Races(Engine& engine, Winners& winners) : engine_(engine), winners_(winners) {}

  /// The first answer. If all give up, the call ends with the first failure; so one must never return
  /// nothing.
  template <class Result>
  Result run(const std::string& title, const std::vector<Strategy<Result>>& strategies) {
    std::optional<Result> result;
    std::vector<Entrant> entrants;
    for (const Strategy<Result>& strategy : strategies) {
      if (strategy.share > 0)
        entrants.push_back(
            {strategy.name, strategy.share, [&] { return (result = strategy.run()).has_value(); }});
    }
    decide(title, std::move(entrants));
    return std::move(*result);  // NOLINT(bugprone-unchecked-optional-access)
  }

  struct Entrant {
    std::string name;
    double share;
    std::function<bool()> answers;
  };

 private:
  void decide(const std::string& title, std::vector<Entrant> entrants);

  Engine& engine_;
  Winners& winners_;
};

}  // namespace saturation::core
