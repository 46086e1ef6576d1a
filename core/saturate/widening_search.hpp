#pragma once

#include "saturate/cramer.hpp"
#include "saturate/largest_components.hpp"
#include "saturate/searches.hpp"

namespace saturation {

/// The searches for one ideal J. What annihilates a new element is an ideal that contains J, and often has
/// generators of lower degree: the equations of a singular locus, where J is a derivative. The colon by that
/// wider ideal lies in H : J, and its elements appear at an earlier step of F4.
class WideningSearch {
 public:
  /// Given the generators of I, it also tries fibres and minors, which suit dense input.
  WideningSearch(Engine& engine, const Ring& ring, const Rows& ideal, std::unique_ptr<Search> search);

  [[nodiscard]] const Rows& by() const { return own_->by; }
  [[nodiscard]] const Rows& low_multiples() const { return own_->low_multiples; }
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
  /// Elements of H : J that need no search, once F4 is near their degree. They have no leads.
  Rows minors(const F4& f4);
  void follow(F4& f4, const Rows& added);
  void start_again();

 private:
  Rows wider_up_to(F4& f4, Degree bound, double budget);
  bool widen_to(F4& f4, const Rows& ideal, double budget);
  void widen_by_annihilator(F4& f4, const Rows& found, double budget);
  void widen_by_components(F4& f4);
  void give_up();
  void keep_minors(const Rows& rows);
  void apply_cramers_rule(Degree least, Degree most);

  Engine& engine_;
  const Ring& ring_;
  Rows ideal_;
  std::unique_ptr<Search> own_;
  std::optional<LargestComponents> components_;  ///< Until they or a search have brought something.
  Rows wider_ideal_;
  Rows for_minors_;  ///< An ideal that contains J modulo H, until Cramer's rule has been tried for it.
  std::multimap<Degree, Row> minors_;        ///< Those that F4 has not got yet, by degree.
  std::optional<SecondRound> second_round_;  ///< Until F4 reaches its degree.
  std::optional<RabinowitschSearch> wider_;  ///< By the sum of the wider ideal's generators.
  Rows pending_;     ///< What the sum annihilates, while it is open whether the ideal does.
  Degree step_ = 0;  ///< The degree of F4's last step.
  /// From the step after this one, the own search reaches new degrees, and may find what the wider one
  /// misses.
  Degree last_wider_step_ = 0;
  /// Falls in degree have taken a wider search this far. Up to there, the next would repeat them only to find
  /// what F4 is about to.
  Degree reached_ = -1;
  bool is_given_up_ = false;
  bool looks_done_ = false;  ///< Then searches wait until a proof has failed.
};

}  // namespace saturation
