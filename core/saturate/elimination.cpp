#include "saturate/elimination.hpp"

#include "f4/f4.hpp"
#include "saturate/products.hpp"
#include "saturate/quotient.hpp"

namespace saturation {

namespace {

/// F4 on I + <1 + t f>, for an ordering that eliminates t.
class Rabinowitsch {
 public:
  Rabinowitsch(Engine& engine, const Ring& ring, const Generators& ideal, const Row& factor,
               std::vector<Index> invertible)
      : ring_(ring),
        extended_(ring.with_eliminated({1})),
        f4_(engine, extended_, {std::move(invertible), {}}) {
    const Rows rows = transfer(ring, extended_, ideal.rows);
    if (ideal.is_basis) {
      f4_.adopt(rows);
    } else {
      f4_.add_generators(rows);
    }
    const Rows product =
        multiplied(extended_, transfer(ring, extended_, {factor}), extended_.power(ring.variables()).data());
    f4_.add_generators({with_lead(product.front(), extended_.one().data())});
  }

  F4& f4() { return f4_; }

  [[nodiscard]] Rows eliminated(Rows rows) const {
    std::erase_if(rows,
                  [&](const Row& row) { return extended_.exponent(row.lead(), ring_.variables()) != 0; });
    return transfer(extended_, ring_, rows);
  }

 private:
  const Ring& ring_;
  Ring extended_;
  F4 f4_;
};

}  // namespace

Rows saturate_by_elimination(Engine& engine, const Ring& ring, Generators ideal, const Rows& factors) {
  for (const Row& factor : factors) {
    Rabinowitsch trick(engine, ring, ideal, factor, variables_among(ring, factors));
    trick.f4().complete();
    ideal = {reduce_basis(engine, ring, trick.eliminated(trick.f4().basis().rows())), true};
  }
  return ideal.is_basis ? ideal.rows : groebner_basis(engine, ring, ideal.rows);
}

std::optional<Rows> first_new_elements(Engine& engine, const Ring& ring, const Rows& basis, const Row& factor,
                                       Degree bound, double budget) {
  const double limit = engine.work + budget;
  const Context::Silence silence(engine.context);
  Rabinowitsch trick(engine, ring, {basis, true}, factor, {});
  while (!trick.f4().is_complete() && trick.f4().next_degree() - 1 <= bound) {
    if (engine.work > limit) return std::nullopt;
    if (const Rows found = trick.eliminated(trick.f4().step()); !found.empty()) {
      return span_modulo(engine, ring, Reducers(ring, engine.kernels, {}), found);
    }
  }
  return Rows{};
}

Rows intersect_saturations(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by,
                           const std::function<Rows(std::size_t)>& saturate) {
  Rows result{monomial_row(ring, ring.one().data())};
  double budget = 0;
  for (std::size_t i = 0; i < by.size(); ++i) {
    if (i > 0 && annihilating_power_within(engine, ring, basis, result, {by[i]}, budget)) continue;
    const double before = engine.work;
    const Rows part = saturate(i);
    budget = (engine.work - before) / 2;
    result = intersection(engine, ring, result, part);
  }
  return result;
}

}  // namespace saturation
