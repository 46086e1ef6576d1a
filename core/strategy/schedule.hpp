#pragma once

#include "ideals/saturate/f4sat.hpp"

namespace saturation::core {

/// Searches only where that costs less than the steps of F4 that it could save.
class ThriftySchedule : public Schedule {
 public:
  /// Gets a zero-dimensional basis, the work so far, and the ideal by which it remains to be saturated.
  /// Nothing declines for now; any other reply is final.
  using Shortcut = std::function<std::optional<bool>(F4& f4, double work, const Polynomials& by)>;

  ThriftySchedule(Context& context, const Ring& ring, Shortcut shortcut)
      : context_(context), ring_(ring), shortcut_(std::move(shortcut)), start_(context.work()) {}

  std::optional<double> between_steps(F4& f4, const Search::History& search, std::size_t count) override;
  double at_the_end() override;
  bool is_enough(F4& f4, const Polynomials& by) override;

 private:
  double steps_ahead(F4& f4, bool has_found);

  Context& context_;
  const Ring& ring_;
  Shortcut shortcut_;
  double start_;
};

}  // namespace saturation::core
