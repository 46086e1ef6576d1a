#include "ideals/saturate/elimination.hpp"

#include "engine/products.hpp"
#include "engine/slices.hpp"
#include "ideals/colon/quotient.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {
namespace {

/// Whether J lies in the radical of I plus J's first generator, which then saturates as J does. False also
/// once the meter has grown by more than `budget`.
bool is_first_enough(Engine& engine, const Ring& ring, const Polynomials& generators, const Polynomials& by,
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
  return annihilating_power_within(engine, ring, f4.reduced_basis(), {constant_one(ring)},
                                   {by.begin() + 1, by.end()}, limit - engine.context.work())
      .has_value();
}

}  // namespace

Rabinowitsch::Rabinowitsch(Engine& engine, const Ring& ring, const Generators& ideal,
                           const Polynomial& factor, std::vector<Index> invertible, bool uses_sugar)
    : engine_(engine),
      ring_(ring),
      extended_(ring.with_eliminated({1})),
      f4_(engine, extended_, {std::move(invertible), {}, uses_sugar}) {
  const Polynomials polynomials = transfer(ring, extended_, ideal.polynomials);
  if (ideal.is_basis) {
    f4_.adopt(polynomials);
  } else {
    f4_.add_generators(polynomials);
  }
  const Polynomials product =
      multiplied(extended_, transfer(ring, extended_, {factor}), extended_.power(ring.variables()).data());
  f4_.add_generators(in_each_component(extended_, with_lead(product.front(), extended_.one().data())));
}

Polynomials Rabinowitsch::eliminated(Polynomials polynomials) const {
  std::erase_if(polynomials, [&](const Polynomial& polynomial) { return has_t(polynomial.lead()); });
  return transfer(extended_, ring_, polynomials);
}

Polynomials Rabinowitsch::complete() {
  f4_.complete();
  return reduce_basis(engine_, ring_, eliminated(f4_.basis().elements()));
}

std::optional<Polynomials> Rabinowitsch::first_new_elements(Degree bound, double budget) {
  const double limit = engine_.context.work() + budget;
  const Context::Silence silence(engine_.context);
  while (!f4_.is_complete() && f4_.next_degree() - 1 <= bound) {
    if (engine_.context.work() > limit) return std::nullopt;
    earlier_ = f4_.basis().elements();
    if (const Polynomials found = eliminated(f4_.step()); !found.empty()) {
      return span_of(engine_, ring_, found);
    }
  }
  return Polynomials{};
}

void Rabinowitsch::extend_basis(const Polynomials& polynomials) {
  f4_.adopt_more(transfer(ring_, extended_, polynomials));
}

Polynomials Rabinowitsch::multiples() {
  Polynomials polynomials = f4_.basis().elements();
  std::erase_if(polynomials, [&](const Polynomial& polynomial) { return !has_t(polynomial.lead()); });
  return transfer(extended_, ring_,
                  slices(polynomials, [&](const Word* monomial) { return has_t(monomial); }));
}

Polynomials Rabinowitsch::cofactors(const Summands& sums) {
  const Summands a = transfer(ring_, extended_, sums);
  const Basis reducers(extended_, earlier_);
  const Polynomials forms = engine_.normal_forms(paired_matrix(engine_, extended_, reducers, a, {}));
  return transfer(extended_, ring_, slices(forms, [&](const Word* monomial) { return !has_t(monomial); }));
}

Polynomials saturate_by_elimination(Engine& engine, const Ring& ring, Generators ideal,
                                    const Polynomials& factors, bool uses_sugar) {
  for (const Polynomial& factor : factors)
    ideal = {Rabinowitsch(engine, ring, ideal, factor, variables_among(ring, factors), uses_sugar).complete(),
             true};
  return ideal.is_basis ? ideal.polynomials : groebner_basis(engine, ring, ideal.polynomials, uses_sugar);
}

Polynomials intersect_saturations(Engine& engine, const Ring& ring, const Polynomials& generators,
                                  const std::function<const Polynomials&()>& basis, const Polynomials& by,
                                  const std::function<Polynomials(std::size_t)>& saturate) {
  Polynomials result = unit_ideal(ring);
  double budget = 0;
  for (std::size_t i = 0; i < by.size(); ++i) {
    if (i > 0 && annihilating_power_within(engine, ring, basis(), result, {by[i]}, budget)) continue;
    const double before = engine.context.work();
    const Polynomials part = saturate(i);
    budget = (engine.context.work() - before) / 2;
    result = intersection(engine, ring, result, part, natural_completion(ring));
    // Finitely many points tend to miss the generator's zeros, which a curve cannot. Without this test, a
    // basis of I and products with all other generators would follow, which take several times the work so
    // far.
    if (i == 0 && by.size() > 1 && is_zero_dimensional(ring, leads_of(ring, result)) &&
        is_first_enough(engine, ring, generators, by, 4 * budget))
      break;
  }
  return result;
}

}  // namespace saturation::core
