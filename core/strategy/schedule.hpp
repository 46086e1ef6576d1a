#pragma once

#include "ideals/saturate/f4sat.hpp"

namespace saturation::core {

/// Searches only where that costs less than the steps of F4 that it could save.
class ThriftySchedule : public Schedule {
 public:
  /// Gets a zero-dimensional basis, the work so far, and the ideal by which it remains to be saturated.
  /// Nothing declines for now; any other reply is final.
  using Shortcut = std::function<std::optional<bool>(F4& f4, double work, const Polynomials& by)>;

  ThriftySchedule(Engine& engine, const Ring& ring, bool is_dense, Shortcut shortcut)
      : engine_(engine),
        context_(engine.context),
        ring_(ring),
        is_dense_(is_dense),
        shortcut_(std::move(shortcut)),
        start_(context_.work()) {}

  std::optional<double> between_steps(F4& f4, const Search::History& search, std::size_t count) override;
  double at_the_end() override;
  bool is_enough(F4& f4, const Polynomials& by) override;
  std::optional<Polynomials> takes_over(F4& f4, const Searches& searches) override;

 private:
  double steps_ahead(F4& f4, bool has_found);

  Engine& engine_;
  Context& context_;
  const Ring& ring_;
  bool is_dense_;
  Shortcut shortcut_;
  double start_;
};

}  // namespace saturation::core
