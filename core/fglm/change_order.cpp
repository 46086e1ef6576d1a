#include "fglm/change_order.hpp"

#include "f4/f4.hpp"

namespace saturation {

bool keeps_leads(const Ring& target, const Rows& basis) {
  return std::ranges::all_of(basis, [&](const Row& row) {
    bool kept = true;
    row.for_each_term(
        [&](const Word* monomial, Element) { kept = kept && !target.less(row.lead(), monomial); });
    return kept;
  });
}

// A basis for a degree ordering homogenises to generators of the homogenised ideal, whose Hilbert series it
// shows.
Rows change_order_by_hilbert_series(Engine& engine, const Ring& source, const Rows& basis,
                                    const Ring& target) {
  const Ring homogeneous = target.reordered(target.ordering(), source.weights()).homogenised();
  F4 f4(engine, homogeneous);
  f4.add_generators(homogenise(source, homogeneous, basis));
  if (const auto numerator = hilbert_numerator(engine.context, source, leads_of(source, basis)))
    f4.complete_towards(*numerator);
  f4.complete();
  return transfer(homogeneous, target, f4.basis().rows());
}

}  // namespace saturation
