#include "saturate/widening_search.hpp"

#include <cmath>

#include "poly/staircase.hpp"
#include "saturate/membership.hpp"
#include "saturate/products.hpp"

namespace saturation {
namespace {

constexpr double worth_a_try = 3e5;     // A try to widen takes a dozen small matrices.
constexpr double share_of_minors = 10;  // They replace searches that cost many times the work so far.

}  // namespace

WideningSearch::WideningSearch(Engine& engine, const Ring& ring, const Rows& ideal,
                               std::unique_ptr<Search> search)
    : engine_(engine), ring_(ring), own_(std::move(search)) {
  if (ideal.empty() || ring.is_module() || ring.is_extended()) return;
  ideal_ = ideal;
  if (own_->degree > 1) components_.emplace(engine, ring, ideal, by());
  if (by().size() > 1) for_minors_ = by();
}

/// False if the ideal and H are not seen to generate J.
bool WideningSearch::widen_to(F4& f4, const Rows& ideal, double budget) {
  if (ideal.empty()) return false;
  const Context::Silence silence(engine_.context);
  const Rows low = up_to_degree(ring_, f4.basis().rows(), own_->degree);
  if (!generate(engine_, ring_, low, ideal, by(), own_->degree, budget)) return false;
  if (wider_ideal_.empty()) {
    for_minors_.clear();
    for (const Index index : minimal_generators(engine_.context, ring_, leads_of(ring_, ideal)))
      for_minors_.push_back(ideal[index]);
  }
  wider_ideal_ = ideal;
  wider_.emplace(engine_, ring_, Rows{sum_of(engine_, ring_, ideal)});
  wider_->has_found = true;
  reached_ = -1;
  return true;
}

void WideningSearch::give_up() {
  is_given_up_ = true;
  pending_.clear();
  wider_.reset();
}

void WideningSearch::widen_by_components(F4& f4) {
  // Fibres have fewer variables, so they mostly end long before they have doubled the work. Each step of F4
  // that they wait for costs more than all before it.
  const double allowance = engine_.context.work();
  if (allowance < worth_a_try || step_ < own_->degree) return;
  const Context::InPhase phase(engine_.context, Phase::searches);
  const std::optional<Rows> equations = components_->equations(allowance);
  if (!equations) return;
  components_.reset();
  if (!widen_to(f4, span_modulo(engine_, ring_, f4.basis(), *equations), allowance)) return;
  last_wider_step_ = step_ + own_->degree;
  engine_.context.report("searching by a wider ideal of degree ", wider_->degree, ", from fibres");
}

void WideningSearch::widen_by_annihilator(F4& f4, const Rows& found, double budget) {
  const Context::Silence silence(engine_.context);
  const double limit = engine_.context.work() + budget;
  const Degree least = ring_.degree(sorted_by_lead(ring_, found).front().lead());
  LinearizeColonIdeal annihilator(engine_, ring_,
                                  {sum_of(engine_, ring_, up_to_degree(ring_, found, least))});
  const auto most_monomials = static_cast<std::size_t>(std::cbrt(budget / LinearizeColonIdeal::kernel_cost));
  for (Degree bound = 1; bound < own_->degree && least + bound < f4.next_degree(); ++bound) {
    const std::optional<MonomialList> monomials = staircase(ring_, f4.basis().leads(), bound, most_monomials);
    if (!monomials || engine_.context.work() > limit) return;
    if (widen_to(f4, annihilator(f4.basis(), *monomials), budget)) return;
  }
}

void WideningSearch::keep_minors(const Rows& rows) {
  engine_.context.report("by Cramer's rule: ", rows.size(), " minors");
  const std::vector<Degree> own = degrees(ring_, rows);
  for (std::size_t i = 0; i < own.size(); ++i) minors_.emplace(own[i], rows[i]);
  last_wider_step_ = std::max(last_wider_step_, std::ranges::max(own) + own_->degree + 1);
}

void WideningSearch::apply_cramers_rule(Degree least, Degree most) {
  constexpr Degree small_gain = 2;  // A wider ideal that saves more degrees saves more than a proof costs.
  std::optional<Minors> minors = minors_of_cofactors(engine_, ring_, ideal_, for_minors_, least, most,
                                                     share_of_minors * engine_.context.work());
  if (!minors) return;
  const bool is_curve = for_minors_.size() + 1 >= ring_.variables();
  for_minors_.clear();
  if (minors->rows.empty()) return;
  keep_minors(minors->rows);
  second_round_ = std::move(minors->second_round);
  own_->has_found = true;
  looks_done_ = minors->look_general;
  if (wider_) wider_->seeks_points = ideal_.size() >= ring_.variables();
  // Of a curve, the minors leave a few points. A search sees those only when falls in degree have nearly
  // completed a basis of H and its polynomial, and with the trick for J that also serves the proof.
  if (is_curve && !own_->is_linear() && wider_ && own_->degree - wider_->degree <= small_gain) give_up();
}

// A minor far above the degree at which the basis closes would cost more than a search.
Rows WideningSearch::minors(const F4& f4) {
  constexpr Degree steps_ahead = 2;
  const Degree reach = step_ + steps_ahead;
  if (!for_minors_.empty() && engine_.context.work() >= worth_a_try)
    apply_cramers_rule(reach, reach + degree(ring_, for_minors_));
  // The second round costs far more than the first, so it waits for the step that needs it.
  if (second_round_ && second_round_->degree <= std::min(reach, f4.next_degree())) {
    const Rows more = second_minors(engine_, ring_, *second_round_, share_of_minors * engine_.context.work());
    second_round_.reset();
    if (more.empty()) {
      looks_done_ = false;
    } else {
      keep_minors(more);
    }
  }
  Rows rows;
  while (!minors_.empty() && minors_.begin()->first <= reach)
    rows.push_back(std::move(minors_.extract(minors_.begin()).mapped()));
  return rows;
}

Rows WideningSearch::confirmed(F4& f4) {
  if (pending_.empty()) return {};
  const Rows covered = up_to_degree(ring_, pending_, f4.next_degree() - 1 - degree(ring_, wider_ideal_));
  if (covered.empty()) return {};
  pending_.clear();
  if (products_reduce_to_zero(engine_, ring_, f4.basis().rows(), covered, wider_ideal_))
    return span_modulo(engine_, ring_, f4.basis(), covered);
  engine_.context.report("the sum annihilates more than the wider ideal, which is given up");
  give_up();
  return {};
}

/// The sum can annihilate more than the ideal does, so what it finds needs a check.
Rows WideningSearch::wider_up_to(F4& f4, Degree bound, double budget) {
  constexpr double share = 0.1;  // Where J shows up at all, it takes a few small steps.
  if (!pending_.empty()) return {};
  const double start = engine_.context.work();
  pending_ = wider_->up_to(f4, bound, budget).value_or(Rows{});
  if (pending_.empty()) return {};
  const Rows multiples = wider_->multiples();
  wider_->start_again();  // It would go on with what it has found.
  if (Rows found = confirmed(f4); pending_.empty()) return found;
  // The products lie beyond the degree of the basis. But they need no check if H and the sum generate J.
  const Context::Silence silence(engine_.context);
  const bool contains_j = generate(engine_, ring_, f4.basis().rows(), multiples, by(), no_degree,
                                   share * (engine_.context.work() - start));
  if (!contains_j) return {};
  reached_ = degree(ring_, pending_);
  return std::exchange(pending_, {});
}

Rows WideningSearch::up_to(F4& f4, Degree bound, double budget) {
  constexpr double share = 0.1;  // Of the work so far, which is lost if there is no wider ideal.
  if (looks_done_) return {};
  if (&current() != own_.get()) {
    Rows found = wider_up_to(f4, bound, budget);
    if (!found.empty()) last_wider_step_ = std::max(last_wider_step_, bound + own_->degree + 1);
    return found;
  }
  Rows found = own_->up_to(f4, bound, budget).value_or(Rows{});
  const double allowance = share * engine_.context.work();
  if (found.empty() || is_given_up_ || ring_.is_module() || ring_.is_extended() || allowance < worth_a_try)
    return found;
  last_wider_step_ = bound + own_->degree + 1;
  wider_.reset();
  widen_by_annihilator(f4, found, allowance);
  if (wider_) engine_.context.report("searching by a wider ideal of degree ", wider_->degree);
  return found;
}

Rows WideningSearch::without_bound(F4& f4, std::optional<Degree> hint, double budget) {
  looks_done_ = false;
  second_round_.reset();
  if (wider_) {
    if (Rows found = wider_up_to(f4, last_wider_step_ - wider_->degree, budget); !found.empty()) return found;
    wider_.reset();
  }
  return own_->without_bound(f4, hint, budget);
}

void WideningSearch::follow(F4& f4, const Rows& added) {
  step_ = f4.last_step().degree;
  own_->follow(f4, added);
  if (wider_) wider_->follow(f4, added);
  if (components_ && !f4.is_complete()) widen_by_components(f4);
}

void WideningSearch::start_again() {
  pending_.clear();
  components_.reset();
  own_->start_again();
  if (!wider_) return;
  wider_->start_again();
  wider_->searched = reached_;
}

}  // namespace saturation
