#include "ideals/residual/residual_search.hpp"

#include "groebner/membership.hpp"

namespace saturation::core {

ResidualSearch::ResidualSearch(Engine& engine, const Ring& ring, Polynomials ideal,
                               std::unique_ptr<DirectSearch> own, Policy policy)
    : engine_(engine), ring_(ring), policy_(policy), own_(std::move(own)), minors_(engine, ring, ideal) {
  assert_that("fibres and minors need a plain ring",
              [&] { return !ring.is_module() && !ring.is_extended(); });
  if (own_->history().degree > 1)
    fibres_.emplace(engine, ring, std::move(ideal), own_->by(), policy.once_seen);
  if (own_->by().size() > 1) minors_.aim_at(own_->by());
}

/// Takes the equations for W if they and H are seen to generate J.
void ResidualSearch::widen(F4& f4, const Polynomials& equations, double budget) {
  const Degree top = own_->history().degree;
  const Polynomials low = up_to_degree(ring_, f4.basis().elements(), top);
  const auto generate_j = [&](const Polynomials& more) {
    const Context::Silence silence(engine_.context);
    return generate(engine_, ring_, low, more, by(), top, budget);
  };
  const Polynomials wider = span_modulo(engine_, ring_, f4.basis(), equations);
  if (wider.empty() || !generate_j(wider)) return;
  // The elements with minimal leads need not generate the others, since they are no Groebner basis.
  const Polynomials few = with_minimal_leads(engine_.context, ring_, wider);
  minors_.aim_at(few.size() < wider.size() && generate_j(few) ? few : wider);
  wider_.emplace(engine_, ring_, wider, *own_);
  last_wider_step_ = step_ + top;
  engine_.context.report("searching by a wider ideal of degree ", wider_->history().degree, ", from fibres");
}

void ResidualSearch::follow(F4& f4, const Polynomials& added) {
  step_ = f4.last_step().degree;
  own_->follow(f4, added);
  if (wider_) wider_->sum().follow(f4, added);
  const double work = engine_.context.work();
  if (!fibres_ || f4.is_complete() || work < policy_.least_work || step_ < own_->history().degree) return;
  const Context::InPhase phase(engine_.context, Phase::searches);
  if (const std::optional<Polynomials> equations = fibres_->equations(policy_.share_of_fibres * work)) {
    fibres_.reset();
    widen(f4, *equations, work);
  }
}

void ResidualSearch::start_minors() {
  const std::size_t codimension = minors_.order();
  if (!minors_.first_round(step_ + policy_.steps_ahead, policy_.share_of_minors * engine_.context.work()))
    return;
  own_->expect_elements();
  if (!wider_) return;
  if (minors_.generators() >= ring_.variables()) wider_->sum().expect_points();
  // Of a curve, the minors leave a few points. A search sees those only when falls in degree have nearly
  // completed a basis of H and its polynomial, and with the trick for J that also serves the proof.
  if (codimension + 1 >= ring_.variables() && !own_->history().is_linear &&
      own_->history().degree - wider_->history().degree <= policy_.small_gain)
    wider_.reset();
}

bool ResidualSearch::adds_known_elements(F4& f4) {
  const Degree reach = step_ + policy_.steps_ahead;
  if (minors_.order() > 0 && engine_.context.work() >= policy_.least_work) start_minors();
  minors_.second_round(std::min(reach, f4.next_degree()), policy_.share_of_minors * engine_.context.work());
  if (const Degree highest = minors_.highest_degree(); highest >= 0) extend_wider(highest);
  if (const Polynomials minors = minors_.take(reach); !minors.empty()) {
    f4.add_generators(minors);
    return true;
  }
  const Polynomials confirmed = wider_ ? wider_->confirmed(f4) : Polynomials{};
  f4.insert(confirmed);
  return !confirmed.empty();
}

Polynomials ResidualSearch::up_to(F4& f4, Degree bound, double budget) {
  if (minors_.may_suffice()) return {};
  const bool is_wider = uses_wider();
  Polynomials found = is_wider ? wider_->up_to(f4, bound, budget, policy_.share_of_containment)
                               : own_->up_to(f4, bound, budget);
  if (!found.empty() && is_wider) extend_wider(bound);
  if (!found.empty() && !is_wider) wider_.reset();
  return found;
}

Polynomials ResidualSearch::without_bound(F4& f4, std::optional<Degree> hint, double budget) {
  minors_.have_not_sufficed();
  if (wider_ && !wider_->has_misled()) {
    const Degree bound = last_wider_step_ - wider_->history().degree;
    if (Polynomials found = wider_->up_to(f4, bound, budget, policy_.share_of_containment); !found.empty())
      return found;
  }
  wider_.reset();
  return own_->without_bound(f4, hint, budget);
}

void ResidualSearch::start_again() {
  fibres_.reset();
  own_->start_again();
  if (wider_) wider_->start_again();
}

}  // namespace saturation::core
