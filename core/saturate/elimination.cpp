#include "saturate/elimination.hpp"

#include "poly/slices.hpp"
#include "poly/staircase.hpp"
#include "saturate/products.hpp"
#include "saturate/quotient.hpp"

namespace saturation {
namespace {

/// Whether J lies in the radical of I plus J's first generator, which then saturates as J does. False also
/// once the meter has grown by more than `budget`.
bool is_first_enough(Engine& engine, const Ring& ring, const Rows& generators, const Rows& by,
                     double budget) {
  const Engine::Aside aside(engine);
  const Context::Silence silence(engine.context);
  const double limit = engine.context.work() + budget;
  F4 f4(engine, ring);
  f4.add_generators(concatenated(generators, {by.front()}));
  while (!f4.is_complete()) {
    if (engine.context.work() > limit) return false;
    f4.step();
  }
  return annihilating_power_within(engine, ring, f4.reduced_basis(), {unit_row(ring)},
                                   {by.begin() + 1, by.end()}, limit - engine.context.work())
      .has_value();
}

}  // namespace

Rabinowitsch::Rabinowitsch(Engine& engine, const Ring& ring, const Generators& ideal, const Row& factor,
                           std::vector<Index> invertible, bool uses_sugar)
    : engine_(engine),
      ring_(ring),
      extended_(ring.with_eliminated({1})),
      f4_(engine, extended_, {std::move(invertible), {}, uses_sugar}) {
  const Rows rows = transfer(ring, extended_, ideal.rows);
  if (ideal.is_basis) {
    f4_.adopt(rows);
  } else {
    f4_.add_generators(rows);
  }
  const Rows product =
      multiplied(extended_, transfer(ring, extended_, {factor}), extended_.power(ring.variables()).data());
  f4_.add_generators(in_each_component(extended_, with_lead(product.front(), extended_.one().data())));
}

Rows Rabinowitsch::eliminated(Rows rows) const {
  std::erase_if(rows, [&](const Row& row) { return has_t(row.lead()); });
  return transfer(extended_, ring_, rows);
}

Rows Rabinowitsch::complete() {
  f4_.complete();
  return reduce_basis(engine_, ring_, eliminated(f4_.basis().rows()));
}

std::optional<Rows> Rabinowitsch::first_new_elements(Degree bound, double budget) {
  const double limit = engine_.context.work() + budget;
  const Context::Silence silence(engine_.context);
  while (!f4_.is_complete() && f4_.next_degree() - 1 <= bound) {
    if (engine_.context.work() > limit) return std::nullopt;
    earlier_ = f4_.basis().rows();
    // Once the degrees fall, a search with a bound is a step or two from its end.
    const bool is_near_the_end = bound != no_degree && f4_.next_degree() <= f4_.last_step().degree;
    if (const Rows found = eliminated(f4_.step({}, is_near_the_end ? F4::Tails::rough : F4::Tails::reduced));
        !found.empty()) {
      return span_modulo(engine_, ring_, Reducers(ring_, engine_.kernels, {}), found);
    }
  }
  return Rows{};
}

void Rabinowitsch::extend_basis(const Rows& rows) {
  f4_.adopt_more(transfer(ring_, extended_, rows));
}

Rows Rabinowitsch::multiples() {
  Rows rows = f4_.basis().rows();
  std::erase_if(rows, [&](const Row& row) { return !has_t(row.lead()); });
  return transfer(extended_, ring_, slices(rows, [&](const Word* monomial) { return has_t(monomial); }));
}

Rows Rabinowitsch::cofactors(const Summands& sums) {
  const Summands a = transfer(ring_, extended_, sums);
  const Reducers reducers(extended_, engine_.kernels, earlier_);
  const Rows forms = engine_.normal_forms(paired_matrix(engine_, extended_, reducers, a, {}));
  return transfer(extended_, ring_, slices(forms, [&](const Word* monomial) { return !has_t(monomial); }));
}

Rows saturate_by_elimination(Engine& engine, const Ring& ring, Generators ideal, const Rows& factors,
                             bool uses_sugar) {
  for (const Row& factor : factors)
    ideal = {Rabinowitsch(engine, ring, ideal, factor, variables_among(ring, factors), uses_sugar).complete(),
             true};
  return ideal.is_basis ? ideal.rows : groebner_basis(engine, ring, ideal.rows, uses_sugar);
}

Rows intersect_saturations(Engine& engine, const Ring& ring, const Rows& generators,
                           const std::function<const Rows&()>& basis, const Rows& by,
                           const std::function<Rows(std::size_t)>& saturate) {
  Rows result = unit_rows(ring);
  double budget = 0;
  for (std::size_t i = 0; i < by.size(); ++i) {
    if (i > 0 && annihilating_power_within(engine, ring, basis(), result, {by[i]}, budget)) continue;
    const double before = engine.context.work();
    const Rows part = saturate(i);
    budget = (engine.context.work() - before) / 2;
    result = intersection(engine, ring, result, part, natural_completion(ring));
    // Finitely many points tend to miss the generator's zeros, which a curve cannot.
    if (i == 0 && by.size() > 1 && is_zero_dimensional(ring, leads_of(ring, result)) &&
        is_first_enough(engine, ring, generators, by, budget))
      break;
  }
  return result;
}

}  // namespace saturation
