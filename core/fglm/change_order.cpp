#include "fglm/change_order.hpp"

#include "f4/f4.hpp"
#include "fglm/annihilator.hpp"
#include "poly/staircase.hpp"

namespace saturation {
namespace {

/// Leads that stay leads generate an initial ideal, since no initial ideal contains another.
bool keeps_leads(const Ring& target, const Rows& basis) {
  return std::ranges::all_of(basis, [&](const Row& row) {
    bool kept = true;
    row.for_each_term(
        [&](const Word* monomial, Element) { kept = kept && !target.less(row.lead(), monomial); });
    return kept;
  });
}

/// FGLM works with dense matrices, which do not suit a tall staircase under few or short polynomials.
std::optional<Rows> by_fglm(Engine& engine, const Ring& source, const Rows& basis, const Ring& target) {
  constexpr std::size_t small_degree = 1000;
  const Divisors leads(source, engine.kernels, leads_of(source, basis));
  if (!is_zero_dimensional(source, leads.generators())) return std::nullopt;
  std::size_t terms = 0;
  for (const Row& row : basis) terms += row.block->support.size() - row.start();
  if (!staircase(source, leads, no_degree, small_degree + terms)) return std::nullopt;
  Annihilator ideal(engine, source, basis, {unit_row(source)});
  if (target.ordering() == Ordering::lexicographic(target.variables())) {
    if (std::optional<Rows> rows = ideal.in_shape_position({})) return rows;
  }
  return ideal.in_general(target);
}

/// A basis for a degree ordering homogenises to generators of the homogenised ideal, whose Hilbert series it
/// shows.
Rows by_hilbert_series(Engine& engine, const Ring& source, const Rows& basis, const Ring& target) {
  const Ring homogeneous = Ring(target.bits(), target.ordering(), source.weights()).homogenised();
  F4 f4(engine, homogeneous);
  f4.add_generators(homogenise(source, homogeneous, basis));
  if (const auto numerator = hilbert_numerator(engine.context, source, leads_of(source, basis)))
    f4.complete_towards(*numerator);
  f4.complete();
  return reduce_basis(engine, target, transfer(homogeneous, target, f4.basis().rows()));
}

}  // namespace

Rows change_order(Engine& engine, const Ring& source, const Rows& basis, const Ring& target) {
  if (source.ordering() == target.ordering()) return basis;
  if (basis.size() == 1 || keeps_leads(target, basis)) {
    return reduce_basis(engine, target,
                        span_modulo(engine, target, Reducers(target, engine.kernels, {}), basis));
  }
  engine.context.report("change of order");
  if (std::optional<Rows> rows = by_fglm(engine, source, basis, target)) return *rows;
  return by_hilbert_series(engine, source, basis, target);
}

}  // namespace saturation
