#include "saturate/widening_search.hpp"

#include <cmath>

#include "poly/staircase.hpp"
#include "saturate/products.hpp"

namespace saturation {
namespace {

Row sum_of(Engine& engine, const Ring& ring, const Rows& rows) {
  const Reducers none(ring, engine.kernels, {});
  const std::vector<Word> one = ring.one();
  MatrixBuilder builder(engine, ring, none);
  builder.new_target();
  for (const Row& row : rows) builder.add(row, one.data());
  return engine.normal_forms(std::move(builder).symbolic_preprocessing()).front();
}

Rows up_to_degree(const Ring& ring, Rows rows, Degree bound) {
  std::erase_if(rows, [&](const Row& row) { return ring.degree(row.lead()) > bound; });
  return rows;
}

/// Whether F4 shows, within a degree and a budget, that `basis` and `more` generate the members.
bool generate(Engine& engine, const Ring& ring, const Rows& basis, const Rows& more, const Rows& members,
              Degree last_step, double budget) {
  const Engine::Aside aside(engine);
  const double limit = engine.context.work() + budget;
  const Degree bound = degree(ring, members);
  F4 f4(engine, ring);
  f4.adopt(basis);
  f4.insert(more);
  for (bool has_changed = true;;) {
    if (has_changed && span_modulo(engine, ring, f4.basis(), members).empty()) return true;
    if (f4.is_complete() || f4.next_degree() > last_step || engine.context.work() > limit) return false;
    has_changed = !up_to_degree(ring, f4.step(), bound).empty();
  }
}

}  // namespace

void WideningSearch::widen(F4& f4, const Rows& found, double budget) {
  const Context::Silence silence(engine_.context);
  const double limit = engine_.context.work() + budget;
  const Degree least = ring_.degree(sorted_by_lead(ring_, found).front().lead());
  LinearizeColonIdeal annihilator(engine_, ring_,
                                  {sum_of(engine_, ring_, up_to_degree(ring_, found, least))});
  const auto most_monomials = static_cast<std::size_t>(std::cbrt(budget / LinearizeColonIdeal::kernel_cost));
  for (Degree bound = 1; bound < own_->degree && least + bound < f4.next_degree(); ++bound) {
    const std::optional<MonomialList> monomials = staircase(ring_, f4.basis().leads(), bound, most_monomials);
    if (!monomials || engine_.context.work() > limit) return;
    const Rows ideal = annihilator(f4.basis(), *monomials);
    const Rows low = up_to_degree(ring_, f4.basis().rows(), own_->degree);
    if (ideal.empty() || !generate(engine_, ring_, low, ideal, by(), own_->degree, budget)) continue;
    wider_ideal_ = ideal;
    wider_.emplace(engine_, ring_, Rows{sum_of(engine_, ring_, ideal)});
    wider_->has_found = true;
    reached_ = -1;
    return;
  }
}

Rows WideningSearch::confirmed(F4& f4) {
  if (pending_.empty()) return {};
  const Rows covered = up_to_degree(ring_, pending_, f4.next_degree() - 1 - degree(ring_, wider_ideal_));
  if (covered.empty()) return {};
  pending_.clear();
  if (products_reduce_to_zero(engine_, ring_, f4.basis().rows(), covered, wider_ideal_))
    return span_modulo(engine_, ring_, f4.basis(), covered);
  engine_.context.report("the sum annihilates more than the wider ideal, which is given up");
  has_misled_ = true;
  wider_.reset();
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
  constexpr double share = 0.1;        // Of the work so far, which is lost if there is no wider ideal.
  constexpr double worth_a_try = 3e5;  // A try takes a dozen small matrices.
  if (&current() != own_.get()) {
    Rows found = wider_up_to(f4, bound, budget);
    if (!found.empty()) last_wider_step_ = std::max(last_wider_step_, bound + own_->degree + 1);
    return found;
  }
  Rows found = own_->up_to(f4, bound, budget).value_or(Rows{});
  const double allowance = share * engine_.context.work();
  if (found.empty() || has_misled_ || ring_.is_module() || ring_.is_extended() || allowance < worth_a_try)
    return found;
  last_wider_step_ = bound + own_->degree + 1;
  wider_.reset();
  widen(f4, found, allowance);
  if (wider_) engine_.context.report("searching by a wider ideal of degree ", wider_->degree);
  return found;
}

Rows WideningSearch::without_bound(F4& f4, std::optional<Degree> hint, double budget) {
  if (wider_) {
    if (Rows found = wider_up_to(f4, last_wider_step_ - wider_->degree, budget); !found.empty()) return found;
    wider_.reset();
  }
  return own_->without_bound(f4, hint, budget);
}

void WideningSearch::follow(const F4& f4, const Rows& added) {
  step_ = f4.last_step().degree;
  own_->follow(f4, added);
  if (wider_) wider_->follow(f4, added);
}

void WideningSearch::start_again() {
  pending_.clear();
  own_->start_again();
  if (!wider_) return;
  wider_->start_again();
  wider_->searched = reached_;
}

}  // namespace saturation
