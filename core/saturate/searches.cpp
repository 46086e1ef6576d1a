#include "saturate/searches.hpp"

#include <cmath>

#include "poly/staircase.hpp"
#include "saturate/compute_max_degree.hpp"
#include "saturate/quotient.hpp"

namespace saturation {

bool Search::is_ruled_out(F4& f4, Degree bound, double budget) {
  if (by.size() != 1 || is_homogeneous(ring_, f4.basis().rows())) return false;
  const Engine::Aside aside(engine_);
  const Reducers none(ring_, engine_.kernels, {});
  const Rows form =
      normal_forms(engine_, ring_, none, top_forms(ring_, span_modulo(engine_, ring_, none, by)));
  if (form.empty()) return false;
  Rabinowitsch trick(engine_, ring_, {top_forms(ring_, f4.basis().rows()), true}, form.front());
  return trick.first_new_elements(bound + degree, budget).value_or(form).empty();
}

Rows Search::record(const char* name, Degree bound, Rows found) {
  engine_.context.report("search ",
                         bound == no_degree ? "without a bound" : "up to degree " + std::to_string(bound),
                         " by ", name, ": ", found.size(), " new");
  if (bound != no_degree) searched = bound;
  has_found = has_found || !found.empty();
  return found;
}

std::optional<Rows> RabinowitschSearch::up_to(F4& f4, Degree bound, double budget) {
  if (!trick_) trick_.emplace(engine_, ring_, Generators{f4.basis().rows(), true}, by.front());
  return record("Rabinowitsch's trick", bound,
                trick_->first_new_elements(bound + degree, budget).value_or(Rows{}));
}

// It stops at the first new elements, since it runs faster on the larger ideal.
Rows RabinowitschSearch::without_bound(F4& f4, std::optional<Degree> /*hint*/, double /*budget*/) {
  if (!trick_) trick_.emplace(engine_, ring_, Generators{f4.reduced_basis(), true}, by.front());
  return record(
      "Rabinowitsch's trick", no_degree,
      trick_->first_new_elements(no_degree, std::numeric_limits<double>::infinity()).value_or(Rows{}));
}

void RabinowitschSearch::follow(const F4& f4, const Rows& added) {
  // An element of lower degree changes much, and a fresh search profits from it.
  if (std::ranges::any_of(added,
                          [&](const Row& row) { return ring_.degree(row.lead()) < f4.last_step().degree; }))
    trick_.reset();
  if (trick_) trick_->extend_basis(added);
}

void RabinowitschSearch::start_again() {
  Search::start_again();
  trick_.reset();
}

std::optional<Rows> LinearSearch::up_to(F4& f4, Degree bound, double budget) {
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
