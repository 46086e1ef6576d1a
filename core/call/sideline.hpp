// Work on exact numbers belongs to the calling thread, so it cannot be a suspended rival in a race. It runs
// beside the main work by starting again with ever larger budgets.
#pragma once

#include <optional>

#include "call/context.hpp"

namespace saturation::core {

/// The work that one try may take.
class Allowance {
 public:
  struct Spent {};

  Allowance(Context& context, double work) : context_(context), left_(work) {}

  /// Announces work, and throws `Spent` if that is too much.
  void spend(double work) {
    if ((left_ -= work) < 0) throw Spent();
    context_.poll(Cost::estimate, work);
  }

 private:
  Context& context_;
  double left_;
};

template <class Result>
class Sideline {
 public:
  /// It returns nothing to give up. Running out of memory is giving up too.
  using Job = std::function<std::optional<Result>(Allowance&)>;

  /// The first try has a budget of `head_start`, and the later ones `share` times the main work so far.
  Sideline(Context& context, double head_start, double share, Job job)
      : context_(context), share_(share), granted_(head_start), job_(std::move(job)) {}

  /// Hears of main work, and tries again if the budget has grown enough.
  std::optional<Result> after(double work) {
    constexpr double growth = 4;  // The tries that fail then cost a third more than the last of them.
    granted_ += share_ * work;
    if (!job_ || granted_ < growth * failed_) return std::nullopt;
    std::optional<Result> result;
    try {
      Allowance allowance(context_, granted_);
      result = job_(allowance);
    } catch (const Allowance::Spent&) {
      failed_ = granted_;
      return std::nullopt;
    } catch (const std::bad_alloc&) {
      result.reset();
    }
    job_ = nullptr;
    return result;
  }

 private:
  Context& context_;
  double share_;
  double granted_;
  double failed_ = 0;  ///< The budget of the last try.
  Job job_;
};

}  // namespace saturation::core
