#include "ideals/saturate/finite.hpp"

#include <cmath>
#include "engine/products.hpp"
#include "groebner/pairs.hpp"
#include "ideals/colon/linearize_colon_ideal.hpp"
#include "ideals/proofs/proofs.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {

Polynomials saturate_points(Engine& engine, const Ring& ring, Polynomials basis, const Polynomials& factors,
                            double share) {
  assert_that("the ideal is zero-dimensional",
              [&] { return !ring.is_module() && is_zero_dimensional(ring, leads_of(ring, basis)); });
  for (;;) {
    const Basis reducers(ring, basis);
    const MonomialList monomials =
        staircase(ring, reducers.leads(), no_degree, SIZE_MAX).value_or(ring.list());
    const double limit =
        engine.context.work() + share * LinearizeColonIdeal::kernel_cost * std::pow(monomials.size(), 3);
    std::vector<Multiplication> by;
    for (const Polynomial& factor : factors) by.emplace_back(engine, ring, basis, factor);
    Polynomials power{constant_one(ring)};
    Polynomials product;
    // No chain of colons is longer than the staircase.
    for (std::size_t exponent = 0;
         exponent == 0 || (exponent < monomials.size() && engine.context.work() < limit); ++exponent) {
      for (const Multiplication& multiply : by) power = multiply(power);
      if (exponent == 0) product = power;
    }
    const Polynomials found = LinearizeColonIdeal(engine, ring, power)(reducers, monomials);
    engine.context.report("the colon by a power of the product has ", found.size(), " new elements");
    basis = reduce_basis(engine, ring, concatenated(found, basis));
    if (found.empty() || prove_saturated(engine, ring, {ring, basis}, product).proof) return basis;
  }
}

}  // namespace saturation::core
