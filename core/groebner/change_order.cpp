#include "groebner/change_order.hpp"

#include "groebner/f4.hpp"

namespace saturation::core {

bool keeps_leads(const Ring& target, const Polynomials& basis) {
  return std::ranges::all_of(basis, [&](const Polynomial& polynomial) {
    bool kept = true;
    polynomial.for_each_monomial(
        [&](const Word* monomial) { kept = kept && !target.less(polynomial.lead(), monomial); });
    return kept;
  });
}

// A basis for a degree ordering homogenises to generators of the homogenised ideal, whose Hilbert series it
// shows.
Polynomials change_order_by_hilbert_series(Engine& engine, const Ring& source, const Polynomials& basis,
                                           const Ring& target) {
  const Ring homogeneous = target.reordered(target.ordering(), source.weights()).homogenised();
  F4 f4(engine, homogeneous);
  f4.add_generators(homogenise(source, homogeneous, basis));
  if (const auto numerator = hilbert_numerator(engine.context, source, leads_of(source, basis)))
    f4.complete_towards(*numerator);
  f4.complete();
  return transfer(homogeneous, target, f4.basis().elements());
}

}  // namespace saturation::core
