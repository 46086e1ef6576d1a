#pragma once

#include <optional>

#include "call/meter.hpp"

namespace saturation::core {

/// Unwinds the work that it hears of, once that exceeds what is left.
class Budget : public Referee {
 public:
  struct Spent {
    const Budget* by;
  };

  explicit Budget(double left) : left(left) {}
  void account(double work) override {
    if ((left -= work) < 0) throw Spent{this};
    if (outer != nullptr) outer->account(work);
  }

  double left;
  Referee* outer = nullptr;  ///< Hears of the work within the budget.
};

/// The result of the job, or nothing if it charges more than `most`. It is then unwound, so it must leave
/// nothing half done that outlives it. It may run no race.
template <class Job>
std::optional<std::invoke_result_t<Job>> within_budget(Meter& meter, double most, const Job& job) {
  struct Appointed : Budget {
    Appointed(Meter& meter, double left) : Budget(left), meter(meter) { outer = meter.appoint(this); }
    Appointed(const Appointed&) = delete;
    Appointed& operator=(const Appointed&) = delete;
    ~Appointed() override { meter.appoint(outer); }
    Meter& meter;
  } budget(meter, most);
  try {
    return job();
  } catch (const Budget::Spent& spent) {
    if (spent.by != &budget) throw;
    return std::nullopt;
  }
}

}  // namespace saturation::core
