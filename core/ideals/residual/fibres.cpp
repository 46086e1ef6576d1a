#include "ideals/residual/fibres.hpp"

#include <numeric>
#include "engine/products.hpp"
#include "groebner/f4.hpp"

namespace saturation::core {

namespace {

/// Random integers, as constants without leads. They are sums of powers of -2, so that a trace can repeat
/// them modulo any prime.
Polynomials random_integers(Engine& engine, const Ring& ring, std::size_t count) {
  constexpr unsigned bits = 20;  // Two fibres then hardly ever share a value.
  const Polynomial one = constant_one(ring);
  const Basis base(ring, {with_lead(sum_of(engine, ring, {one, one}), ring.power(0).data())});
  Reduction reduction(engine, ring, base);
  for (std::size_t i = 0; i < count; ++i) {
    reduction.append_zero();
    for (unsigned bit = 0; bit < bits; ++bit) {
      if (engine.context.random().below(2) == 1) reduction.add(one, ring.power(0, bit).data());
    }
  }
  return reduction.normal_forms();
}

}  // namespace

Polynomials random_fibre(Engine& engine, const Ring& ring, std::size_t dimension) {
  std::vector<Index> variables(ring.variables());
  std::iota(variables.begin(), variables.end(), 0);
  Polynomials values = random_integers(engine, ring, ring.variables() - dimension);
  for (Polynomial& value : values) {
    std::swap(variables[engine.context.random().below(variables.size())], variables.back());
    value = with_lead(value, ring.power(variables.back()).data());
    variables.pop_back();
  }
  return values;
}

Polynomials random_plane(Engine& engine, const Ring& ring) {
  const std::size_t count = ring.variables() - std::min<std::size_t>(ring.variables(), 2);
  const Polynomial one = constant_one(ring);
  Polynomials equations;
  while (equations.size() < count) {
    Reduction reduction(engine, ring);
    for (const std::vector<Word>& monomial : {ring.power(count), ring.power(count + 1), ring.one()})
      reduction.append(one, monomial.data());
    equations.push_back(with_lead(reduction.combinations(1).front(), ring.power(equations.size()).data()));
  }
  return equations;
}

bool has_excess(Engine& engine, const Ring& ring, const Polynomials& polynomials) {
  for (std::size_t dimension = 1; dimension < polynomials.size() && dimension <= ring.variables();
       ++dimension) {
    const Polynomials restricted =
        normal_forms(engine, ring, {ring, random_fibre(engine, ring, dimension)}, polynomials);
    if (!is_unit_ideal(ring, groebner_basis(engine, ring, restricted))) return true;
  }
  return false;
}

}  // namespace saturation::core
