#pragma once

#include "saturate/searches.hpp"

namespace saturation {

/// The searches for one ideal J. What annihilates a new element is an ideal that contains J, and often has
/// generators of lower degree: the equations of a singular locus, where J is a derivative. The colon by that
/// wider ideal lies in H : J, and its elements appear at an earlier step of F4.
class WideningSearch {
 public:
  WideningSearch(Engine& engine, const Ring& ring, std::unique_ptr<Search> search)
      : engine_(engine), ring_(ring), own_(std::move(search)) {}

  [[nodiscard]] const Rows& by() const { return own_->by; }
  /// The search that `up_to` runs.
  [[nodiscard]] const Search& current() const {
    if (wider_ && step_ <= last_wider_step_) return *wider_;
    return *own_;
  }

  /// As for `Search`.
  Rows up_to(F4& f4, Degree bound, double budget);
  Rows without_bound(F4& f4, std::optional<Degree> hint, double budget);
  /// Elements that an earlier search has found, and that only the present basis could confirm.
  Rows confirmed(F4& f4);
  void follow(const F4& f4, const Rows& added);
  void start_again();

 private:
  Rows wider_up_to(F4& f4, Degree bound, double budget);
  void widen(F4& f4, const Rows& found, double budget);

  Engine& engine_;
  const Ring& ring_;
  std::unique_ptr<Search> own_;
  Rows wider_ideal_;
  std::optional<RabinowitschSearch> wider_;  ///< By the sum of the wider ideal's generators.
  Rows pending_;     ///< What the sum annihilates, while it is open whether the ideal does.
  Degree step_ = 0;  ///< The degree of F4's last step.
  /// From the step after this one, the own search reaches new degrees, and may find what the wider one
  /// misses.
  Degree last_wider_step_ = 0;
  /// Falls in degree have taken a wider search this far. Up to there, the next would repeat them only to find
  /// what F4 is about to.
  Degree reached_ = -1;
  bool has_misled_ = false;
};

}  // namespace saturation
