// The ways in which F4SAT looks for elements of H : J, where H is the ideal of its basis so far.
#pragma once

#include "ideals/colon/linearize_colon_ideal.hpp"
#include "ideals/saturate/f4sat.hpp"
#include "ideals/saturate/top_form_search.hpp"

namespace saturation::core {

/// A search that multiplies by the generators of J themselves. The forms of highest degree get the first try.
class DirectSearch : public Search {
 public:
  /// When the forms of highest degree are tried.
  struct Policy {
    double least_step;  ///< The work that the last step of F4 must have taken.
    double share;       ///< Their part of a search's budget.
  };

  /// The generators of J have no leads.
  DirectSearch(Engine& engine, const Ring& ring, Polynomials by, Policy policy, bool is_linear = false)
      : engine_(engine),
        ring_(ring),
        by_(std::move(by)),
        history_{degree(ring, by_), is_linear},
        policy_(policy) {}

  [[nodiscard]] const Polynomials& by() const override { return by_; }
  [[nodiscard]] const History& history() const override { return history_; }
  [[nodiscard]] const Policy& policy() const { return policy_; }
  Polynomials up_to(F4& f4, Degree bound, double budget) override {
    return within(f4, bound, budget).value_or(Polynomials{});
  }
  void follow(F4& f4, const Polynomials& added) override;
  void start_again() override;

  /// Notes that H : J is known to be larger than H was.
  void expect_elements() { history_.has_found = true; }
  /// Notes that only finitely many points are left to remove, of which the forms of highest degree see
  /// nothing.
  void expect_points() { seeks_points_ = true; }

 protected:
  /// Nothing if the search would take more work than `budget`.
  std::optional<Polynomials> within(F4& f4, Degree bound, double budget);
  virtual std::optional<Polynomials> by_whole_polynomials(F4& f4, Degree bound, double budget) = 0;
  std::optional<Polynomials> by_top_forms(F4& f4, Degree bound, double budget);
  Polynomials record(const char* name, Degree bound, Polynomials found);

  Engine& engine_;
  const Ring& ring_;
  const Polynomials by_;
  History history_;

 private:
  Policy policy_;
  std::optional<TopFormSearch> top_forms_;
  bool seeks_points_ = false;
};

/// Rabinowitsch's trick up to a degree, for one polynomial. It needs far fewer rows than LinearizeColonIdeal,
/// and a search that finds nothing is continued by the next.
class RabinowitschSearch : public DirectSearch {
 public:
  using DirectSearch::DirectSearch;
  Polynomials without_bound(F4& f4, std::optional<Degree> hint, double budget) override;
  [[nodiscard]] Polynomials low_multiples() const override { return low_multiples_; }
  /// Elements of H + J that the search has met since H last changed. They are monic, and with the basis they
  /// have minimal leads.
  Polynomials multiples() { return trick_ ? trick_->multiples() : Polynomials{}; }
  void follow(F4& f4, const Polynomials& added) override;
  void start_again() override;

 private:
  std::optional<Polynomials> by_whole_polynomials(F4& f4, Degree bound, double budget) override;
  Polynomials run(Degree bound, double budget);

  std::optional<Rabinowitsch> trick_;
  Polynomials low_multiples_;
};

/// The paper's search, by LinearizeColonIdeal.
class LinearSearch : public DirectSearch {
 public:
  LinearSearch(Engine& engine, const Ring& ring, const Polynomials& by, Policy policy)
      : DirectSearch(engine, ring, by, policy, true), linearize_colon_ideal_(engine, ring, by) {}
  Polynomials without_bound(F4& f4, std::optional<Degree> hint, double budget) override;

 private:
  std::optional<Polynomials> by_whole_polynomials(F4& f4, Degree bound, double budget) override;

  LinearizeColonIdeal linearize_colon_ideal_;
};

}  // namespace saturation::core
