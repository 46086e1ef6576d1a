#include "groebner/membership.hpp"

#include "groebner/f4.hpp"

namespace saturation::core {

bool generate(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomials& more,
              const Polynomials& members, Degree last_step, double budget) {
  assert_that("no lead of the basis divides a further one", [&] {
    return std::ranges::none_of(more, [known = Basis(ring, basis)](const Polynomial& one) {
      return known.leads().contains(one.lead());
    });
  });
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

}  // namespace saturation::core
