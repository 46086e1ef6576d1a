#include "ideals/saturate/searches.hpp"

#include <cmath>

#include "ideals/colon/quotient.hpp"
#include "ideals/saturate/compute_max_degree.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {

std::optional<Polynomials> DirectSearch::by_top_forms(F4& f4, Degree bound, double budget) {
  if (by_.size() != 1 || seeks_points_ || (!top_forms_ && f4.last_step().cost < policy_.least_step))
    return std::nullopt;
  if (!top_forms_) top_forms_.emplace(engine_, ring_, by_.front());
  std::optional<Polynomials> found = top_forms_->up_to(f4, bound, budget, policy_.share);
  if (!found) return std::nullopt;
  return record("the forms of highest degree", bound, std::move(*found));
}

std::optional<Polynomials> DirectSearch::within(F4& f4, Degree bound, double budget) {
  const double start = engine_.context.work();
  std::optional<Polynomials> found = by_top_forms(f4, bound, budget);
  if (!found) found = by_whole_polynomials(f4, bound, budget);
  if (!found || found->empty()) history_.fruitless_work += engine_.context.work() - start;
  return found;
}

void DirectSearch::follow(F4& f4, const Polynomials& added) {
  // An element of lower degree than its step changes much, and a fresh search profits from it.
  if (has_fallen(ring_, added, f4.last_step().degree)) top_forms_.reset();
  if (top_forms_) top_forms_->follow(added);
}

void DirectSearch::start_again() {
  history_.searched = -1;
  top_forms_.reset();
}

Polynomials DirectSearch::record(const char* name, Degree bound, Polynomials found) {
  engine_.context.report("search ",
                         bound == no_degree ? "without a bound" : "up to degree " + std::to_string(bound),
                         " by ", name, ": ", found.size(), " new");
  if (bound != no_degree) history_.searched = bound;
  history_.has_found = history_.has_found || !found.empty();
  return found;
}

Polynomials RabinowitschSearch::run(Degree bound, double budget) {
  Polynomials found = trick_->first_new_elements(bound == no_degree ? bound : bound + history_.degree, budget)
                          .value_or(Polynomials{});
  if (!found.empty() && trick_->is_falling()) low_multiples_ = without_leads(engine_, ring_, multiples());
  return record("Rabinowitsch's trick", bound, std::move(found));
}

std::optional<Polynomials> RabinowitschSearch::by_whole_polynomials(F4& f4, Degree bound, double budget) {
  if (!trick_) trick_.emplace(engine_, ring_, Generators{f4.basis().elements(), true}, by_.front());
  return run(bound, budget);
}

// It stops at the first new elements, since it runs faster on the larger ideal.
Polynomials RabinowitschSearch::without_bound(F4& f4, std::optional<Degree> /*hint*/, double budget) {
  if (std::optional<Polynomials> found = by_top_forms(f4, no_degree, budget)) return std::move(*found);
  if (!trick_) trick_.emplace(engine_, ring_, Generators{f4.reduced_basis(), true}, by_.front());
  return run(no_degree, std::numeric_limits<double>::infinity());
}

void RabinowitschSearch::follow(F4& f4, const Polynomials& added) {
  DirectSearch::follow(f4, added);
  if (has_fallen(ring_, added, f4.last_step().degree)) trick_.reset();
  if (trick_) trick_->extend_basis(added);
}

void RabinowitschSearch::start_again() {
  DirectSearch::start_again();
  trick_.reset();
}

std::optional<Polynomials> LinearSearch::by_whole_polynomials(F4& f4, Degree bound, double budget) {
  const auto most_monomials =
      static_cast<std::size_t>(std::cbrt(std::max(budget, 0.0) / LinearizeColonIdeal::kernel_cost));
  const std::optional<MonomialList> monomials = staircase(ring_, f4.basis().leads(), bound, most_monomials);
  engine_.context.charge(Cost::monomial, monomials ? monomials->size() : most_monomials);
  if (!monomials || linearize_colon_ideal_.cost(*monomials, f4.last_step().row_cost) > budget)
    return std::nullopt;
  return record("LinearizeColonIdeal", bound, linearize_colon_ideal_(f4.basis(), *monomials));
}

// The bound of ComputeMaxDegree holds in generic coordinates only, so an exact method has the last word. For
// one polynomial that is the paper's own remedy, Rabinowitsch's trick.
Polynomials LinearSearch::without_bound(F4& f4, std::optional<Degree> hint, double budget) {
  const double limit = engine_.context.work() + budget;
  const Degree last = hint ? *hint : compute_max_degree(engine_, ring_, f4.basis(), history_.degree);
  for (Degree bound = std::min(last, hint.value_or(history_.searched + 1));;
       bound = std::min(last, bound + 1 + bound / 8)) {
    std::optional<Polynomials> found = within(f4, bound, limit - engine_.context.work());
    if (found && !found->empty()) return std::move(*found);
    if (!found || bound >= last) break;
  }
  if (by_.size() == 1) return RabinowitschSearch(engine_, ring_, by_, policy()).without_bound(f4, hint, 0);
  const Context::Silence silence(engine_.context);
  return span_modulo(engine_, ring_, f4.basis(),
                     quotient(engine_, ring_, f4.reduced_basis(), by_, Completion::sugar));
}

}  // namespace saturation::core
