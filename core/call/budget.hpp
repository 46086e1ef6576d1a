#pragma once

#include <optional>

#include "call/meter.hpp"

namespace saturation::core {

/// The result of the job, or nothing if it charges more than `budget`. It is then unwound, so it must leave
/// nothing half done that outlives it. It may run no race.
template <class Job>
std::optional<std::invoke_result_t<Job>> within_budget(Meter& meter, double budget, const Job& job) {
  struct Spent {
    const Referee* by;
  };
  class Budget : public Referee {
   public:
    Budget(Meter& meter, double left) : meter_(meter), outer_(meter.appoint(this)), left_(left) {}
    Budget(const Budget&) = delete;
    Budget& operator=(const Budget&) = delete;
    ~Budget() override { meter_.appoint(outer_); }

    void account(double work) override {
      if ((left_ -= work) < 0) throw Spent{this};
      if (outer_ != nullptr) outer_->account(work);
    }

   private:
    Meter& meter_;
    Referee* outer_;
    double left_;
  } referee(meter, budget);
  try {
    return job();
  } catch (const Spent& spent) {
    if (spent.by != &referee) throw;
    return std::nullopt;
  }
}

}  // namespace saturation::core
