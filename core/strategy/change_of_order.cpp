#include "strategy/change_of_order.hpp"

#include "f4/f4.hpp"
#include "fglm/annihilator.hpp"
#include "fglm/change_order.hpp"
#include "poly/staircase.hpp"
#include "strategy/shares.hpp"

namespace saturation {
namespace {

/// FGLM works with dense matrices, which do not suit a tall staircase under few or short polynomials.
bool suits_fglm(const Engine& engine, const Ring& ring, const Rows& basis) {
  constexpr std::size_t small_degree = 300;  // Its cube takes about a millisecond.
  std::size_t terms = 0;
  for (const Row& row : basis) terms += row.block->support.size() - row.start();
  return staircase(ring, Divisors(ring, engine.kernels, leads_of(ring, basis)), no_degree,
                   small_degree + terms)
      .has_value();
}

}  // namespace

Ring eliminating(const Ring& ring, const std::vector<Word>& eliminated) {
  Ordering::Form form;
  ring.for_each_exponent(eliminated.data(), [&](std::size_t variable, Exponent) {
    form.push_back({static_cast<Index>(variable), ring.weights()[variable]});
  });
  return ring.reordered(refined(std::move(form), ring.ordering()), ring.weights());
}

Rows without_variables(Engine& engine, const Ring& ring, Rows basis, const std::vector<Word>& eliminated) {
  std::erase_if(basis, [&](const Row& row) { return !ring.coprime(row.lead(), eliminated.data()); });
  return reduce_basis(engine, ring, basis);
}

Rows change_order(Engine& engine, Races& races, const Plan& plan, const Ring& source, const Rows& basis,
                  const Ring& target, const std::vector<Word>& eliminated) {
  if (source.ordering() == target.ordering()) return basis;
  const auto kept = [&](Rows rows) { return without_variables(engine, target, std::move(rows), eliminated); };
  if (basis.size() == 1 || keeps_leads(target, basis)) return kept(adopt_basis(engine, target, basis));

  const bool is_whole = source.is_one(eliminated.data());
  const auto by_fglm = [&] {
    if (is_whole) return change_order_by_fglm(engine, source, basis, target);
    std::vector<Index> variables;
    for (Index variable = 0; variable < source.variables(); ++variable) {
      if (source.exponent(eliminated.data(), variable) == 0) variables.push_back(variable);
    }
    if (variables.empty()) return Rows{};
    return Annihilator(engine, source, basis, {unit_row(source)}).in_general(target, variables);
  };
  const bool is_finite = is_zero_dimensional(source, leads_of(source, basis));
  const bool favours_fglm = is_finite && suits_fglm(engine, source, basis);
  // A basis that suits FGLM is dense, whatever the input was.
  const double others = favours_fglm ? shares::on_dense_input : 1;
  return races.run<Rows>(
      is_whole ? "change of order" : "elimination",
      {{"FGLM", favours_fglm ? 1 : (is_finite ? shares::unlikely : 0), by_fglm},
       {"Hilbert-driven F4", others,
        [&] { return kept(change_order_by_hilbert_series(engine, source, basis, target)); }},
       {"F4", others * plan.rival(shares::unlikely),
        [&] { return kept(groebner_basis(engine, target, basis, true)); }}});
}

}  // namespace saturation
