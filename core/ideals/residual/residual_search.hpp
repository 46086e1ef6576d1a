#pragma once

#include "ideals/residual/cramer.hpp"
#include "ideals/residual/largest_components.hpp"
#include "ideals/residual/wider_search.hpp"

namespace saturation::core {

/// A search that first removes the zeros of a wider ideal W, with J inside H + W. That often has generators
/// of lower degree: the equations of a singular locus, where J is a derivative. The colon by W lies in H : J,
/// and its elements appear at an earlier step of F4, or as minors with no step at all.
class ResidualSearch : public Search {
 public:
  /// Shares are of the work so far.
  struct Policy {
    double least_work;  ///< Before so much, neither fibres nor minors are tried.
    double share_of_fibres;
    double once_seen;  ///< The factor on that share once a fibre has shown equations.
    double share_of_minors;
    double share_of_containment;  ///< See `WiderSearch::up_to`.
    Degree steps_ahead;           ///< F4 gets minors up to so far above its last step.
    Degree small_gain;            ///< In the degree, for which W is not used on the points of a curve.
  };

  /// The ring is no module and has no extension. `ideal` generates I.
  ResidualSearch(Engine& engine, const Ring& ring, Polynomials ideal, std::unique_ptr<DirectSearch> own,
                 Policy policy);

  [[nodiscard]] const Polynomials& by() const override { return own_->by(); }
  [[nodiscard]] const History& history() const override {
    return uses_wider() ? wider_->history() : own_->history();
  }
  Polynomials up_to(F4& f4, Degree bound, double budget) override;
  Polynomials without_bound(F4& f4, std::optional<Degree> hint, double budget) override;
  bool adds_known_elements(F4& f4) override;
  [[nodiscard]] Polynomials low_multiples() const override { return own_->low_multiples(); }
  void follow(F4& f4, const Polynomials& added) override;
  void start_again() override;

 private:
  [[nodiscard]] bool uses_wider() const {
    return wider_ && !wider_->has_misled() && step_ <= last_wider_step_;
  }
  /// Keeps to W until the own search would reach beyond elements of this degree.
  void extend_wider(Degree degree) {
    last_wider_step_ = std::max(last_wider_step_, degree + own_->history().degree + 1);
  }
  void widen(F4& f4, const Polynomials& equations, double budget);
  void start_minors();

  Engine& engine_;
  const Ring& ring_;
  Policy policy_;
  std::unique_ptr<DirectSearch> own_;
  std::optional<LargestComponents> fibres_;  ///< Until they or a search have brought something.
  std::optional<WiderSearch> wider_;
  CramersRule minors_;
  Degree step_ = 0;  ///< The degree of F4's last step.
  Degree last_wider_step_ = 0;
};

}  // namespace saturation::core
