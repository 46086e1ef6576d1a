#pragma once

#include <list>

#include "groebner/f4.hpp"

namespace saturation::core {

/// A way to look for elements of H : J, where H is the ideal of F4's basis so far. What it returns is monic,
/// and no lead of the basis divides its leads.
class Search {
 public:
  /// What a schedule judges a search by.
  struct History {
    Degree degree;           ///< The largest among the polynomials that it multiplies by.
    bool is_linear = false;  ///< Whether it keeps normal forms, which serve the next search.
    Degree searched = -1;    ///< The bound of the last search.
    bool has_found = false;
    double fruitless_work = 0;  ///< Of all searches with a bound that have brought nothing.
  };

  virtual ~Search() = default;
  /// The generators of J, without leads.
  [[nodiscard]] virtual const Polynomials& by() const = 0;
  [[nodiscard]] virtual const History& history() const = 0;

  /// Elements up to a degree; none if that would take more work than `budget`.
  virtual Polynomials up_to(F4& f4, Degree bound, double budget) = 0;
  /// For a complete basis, elements of any degree: none only if H is saturated. Searches with a bound may
  /// take `budget` first, starting at `hint`.
  virtual Polynomials without_bound(F4& f4, std::optional<Degree> hint, double budget) = 0;
  /// Gives F4 the elements that are known without a search, and returns whether there were any.
  virtual bool adds_known_elements(F4& /*f4*/) { return false; }
  /// Elements of H + J of low degree that a search has met. They have no leads.
  [[nodiscard]] virtual Polynomials low_multiples() const { return {}; }

  /// A step of F4 has added these elements.
  virtual void follow(F4& f4, const Polynomials& added) = 0;
  /// A search has made H larger.
  virtual void start_again() = 0;
};
using Searches = std::list<std::unique_ptr<Search>>;

/// When F4SAT searches, and for how long. No choice made here can change the answer.
class Schedule {
 public:
  virtual ~Schedule() = default;
  /// The work that one of `count` searches may take after a step; nothing to leave it out.
  virtual std::optional<double> between_steps(F4& f4, const Search::History& search, std::size_t count) = 0;
  /// The work that searches with a bound may take once the basis is complete.
  virtual double at_the_end() = 0;
  /// Whether the caller can do with this complete basis, which remains to be saturated by `by` alone.
  virtual bool is_enough(F4& f4, const Polynomials& by) = 0;
};

/// The paper's F4SAT: the reduced basis of the saturation by the product of the searches' ideals. The ring
/// must be graded. If the schedule ends it early, the result is the minimal basis that was enough.
Polynomials f4sat(Engine& engine, const Ring& ring, const Polynomials& generators, Searches searches,
                  Schedule& schedule);

}  // namespace saturation::core
