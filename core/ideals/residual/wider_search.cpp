#include "ideals/residual/wider_search.hpp"

#include "engine/products.hpp"
#include "groebner/membership.hpp"

namespace saturation::core {

WiderSearch::WiderSearch(Engine& engine, const Ring& ring, Polynomials wider, const DirectSearch& own)
    : engine_(engine),
      ring_(ring),
      wider_(std::move(wider)),
      by_(own.by()),
      sum_(engine, ring, {sum_of(engine, ring, wider_)}, own.policy()) {
  sum_.expect_elements();
}

Polynomials WiderSearch::confirmed(F4& f4) {
  const Polynomials covered = up_to_degree(ring_, unconfirmed_, f4.next_degree() - 1 - degree(ring_, wider_));
  if (covered.empty()) return {};
  unconfirmed_.clear();
  if (products_reduce_to_zero(engine_, ring_, f4.basis().elements(), covered, wider_))
    return span_modulo(engine_, ring_, f4.basis(), covered);
  engine_.context.report("the sum annihilates more than the wider ideal, which is given up");
  has_misled_ = true;
  return {};
}

Polynomials WiderSearch::up_to(F4& f4, Degree bound, double budget, double share) {
  if (!unconfirmed_.empty()) return {};
  const double start = engine_.context.work();
  unconfirmed_ = sum_.up_to(f4, bound, budget);
  if (unconfirmed_.empty()) return {};
  const Polynomials multiples = sum_.multiples();
  sum_.start_again();  // It would go on with what it has found.
  if (Polynomials found = confirmed(f4); unconfirmed_.empty()) return found;
  // The products lie beyond the degree of the basis. But they need no check if H and the sum generate J.
  const Context::Silence silence(engine_.context);
  const double allowance = share * (engine_.context.work() - start);
  if (!generate(engine_, ring_, f4.basis().elements(), multiples, by_, no_degree, allowance)) return {};
  return std::exchange(unconfirmed_, {});
}

void WiderSearch::start_again() {
  unconfirmed_.clear();
  sum_.start_again();
}

}  // namespace saturation::core
