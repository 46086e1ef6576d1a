#include "saturate/searches.hpp"

#include <cmath>

#include "poly/staircase.hpp"
#include "saturate/compute_max_degree.hpp"
#include "saturate/quotient.hpp"

namespace saturation {

namespace {

/// An element of lower degree than its step changes much, and a fresh search profits from it.
bool has_fallen(const Ring& ring, const F4& f4, const Rows& added) {
  return std::ranges::any_of(added,
                             [&](const Row& row) { return ring.degree(row.lead()) < f4.last_step().degree; });
}

}  // namespace

std::optional<Rows> Search::by_top_forms(F4& f4, Degree bound, double budget) {
  constexpr double worth_a_try = 3e5;  // After cheaper steps, the forms take as long as the whole search.
  if (by.size() != 1 || seeks_points || (!top_forms_ && f4.last_step().cost < worth_a_try))
    return std::nullopt;
  if (!top_forms_) top_forms_.emplace(engine_, ring_, by.front());
  std::optional<Rows> found = top_forms_->up_to(f4, bound, budget);
  if (!found) return std::nullopt;
  return record("the forms of highest degree", bound, std::move(*found));
}

std::optional<Rows> Search::up_to(F4& f4, Degree bound, double budget) {
  const double start = engine_.context.work();
  std::optional<Rows> found = by_top_forms(f4, bound, budget);
  if (!found) found = whole_up_to(f4, bound, budget);
  if (!found || found->empty()) fruitless_work += engine_.context.work() - start;
  return found;
}

void Search::follow(const F4& f4, const Rows& added) {
  if (has_fallen(ring_, f4, added)) top_forms_.reset();
  if (top_forms_) top_forms_->follow(added);
}

void Search::start_again() {
  searched = -1;
  top_forms_.reset();
}

Rows Search::record(const char* name, Degree bound, Rows found) {
  engine_.context.report("search ",
                         bound == no_degree ? "without a bound" : "up to degree " + std::to_string(bound),
                         " by ", name, ": ", found.size(), " new");
  if (bound != no_degree) searched = bound;
  has_found = has_found || !found.empty();
  return found;
}

Rows RabinowitschSearch::run(Degree bound, double budget) {
  Rows found =
      trick_->first_new_elements(bound == no_degree ? bound : bound + degree, budget).value_or(Rows{});
  if (!found.empty() && trick_->is_falling())
    low_multiples = normal_forms(engine_, ring_, Reducers(ring_, engine_.kernels, {}), multiples());
  return record("Rabinowitsch's trick", bound, std::move(found));
}

std::optional<Rows> RabinowitschSearch::whole_up_to(F4& f4, Degree bound, double budget) {
  if (!trick_) trick_.emplace(engine_, ring_, Generators{f4.basis().rows(), true}, by.front());
  return run(bound, budget);
}

// It stops at the first new elements, since it runs faster on the larger ideal.
Rows RabinowitschSearch::without_bound(F4& f4, std::optional<Degree> /*hint*/, double budget) {
  if (std::optional<Rows> found = by_top_forms(f4, no_degree, budget)) return std::move(*found);
  if (!trick_) trick_.emplace(engine_, ring_, Generators{f4.reduced_basis(), true}, by.front());
  return run(no_degree, std::numeric_limits<double>::infinity());
}

void RabinowitschSearch::follow(const F4& f4, const Rows& added) {
  Search::follow(f4, added);
  if (has_fallen(ring_, f4, added)) trick_.reset();
  if (trick_) trick_->extend_basis(added);
}

void RabinowitschSearch::start_again() {
  Search::start_again();
  trick_.reset();
}

std::optional<Rows> LinearSearch::whole_up_to(F4& f4, Degree bound, double budget) {
  const auto most_monomials =
      static_cast<std::size_t>(std::cbrt(std::max(budget, 0.0) / LinearizeColonIdeal::kernel_cost));
  const std::optional<MonomialList> monomials = staircase(ring_, f4.basis().leads(), bound, most_monomials);
  engine_.context.charge(100.0 * static_cast<double>(monomials ? monomials->size() : most_monomials));
  if (!monomials || linearize_colon_ideal_.cost(*monomials, f4.last_step().row_cost) > budget)
    return std::nullopt;
  return record("LinearizeColonIdeal", bound, linearize_colon_ideal_(f4.basis(), *monomials));
}

// The bound of ComputeMaxDegree holds in generic coordinates only, so an exact method has the last word. For
// one polynomial that is the paper's own remedy, Rabinowitsch's trick.
Rows LinearSearch::without_bound(F4& f4, std::optional<Degree> hint, double budget) {
  const double limit = engine_.context.work() + budget;
  const Degree last = hint ? *hint : compute_max_degree(engine_, ring_, f4.basis(), degree);
  for (Degree bound = std::min(last, hint.value_or(searched + 1));;
       bound = std::min(last, bound + 1 + bound / 8)) {
    std::optional<Rows> found = up_to(f4, bound, limit - engine_.context.work());
    if (found && !found->empty()) return std::move(*found);
    if (!found || bound >= last) break;
  }
  if (by.size() == 1) return RabinowitschSearch(engine_, ring_, by).without_bound(f4, hint, 0);
  const Context::Silence silence(engine_.context);
  return span_modulo(engine_, ring_, f4.basis(),
                     quotient(engine_, ring_, f4.reduced_basis(), by, Completion::sugar));
}

}  // namespace saturation
