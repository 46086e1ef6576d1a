#include "engine/pairs_of_polynomials.hpp"

namespace saturation::core {

MacaulayMatrix paired_matrix(Engine& engine, const Ring& extended, const Basis& reducers, const Summands& a,
                             const Summands& b) {
  const std::vector<Word> t = extended.power(extended.variables() - 1);
  Reduction reduction(engine, extended, reducers);
  for (std::size_t i = 0; i < a.front().size(); ++i) {
    reduction.append_zero();
    for (const Polynomials& polynomials : a) reduction.add(polynomials[i], t.data());
    for (const Polynomials& polynomials : b) reduction.add(polynomials[i]);
  }
  return reduction.matrix();
}

Summands transfer(const Ring& source, const Ring& target, Summands summands) {
  for (Polynomials& polynomials : summands) polynomials = transfer(source, target, polynomials);
  return summands;
}

Polynomials without_remainder(Engine& engine, const Ring& ring, const Summands& sums,
                              const Summands& remainders) {
  const Ring extended = ring.with_eliminated({1});
  const Summands a = transfer(ring, extended, remainders);
  const Summands b = transfer(ring, extended, sums);
  const Basis none(extended);
  Polynomials polynomials = engine.echelon(extended, paired_matrix(engine, extended, none, a, b),
                                           {.rank_guess = a.front().size(), .exact = true});
  std::erase_if(polynomials, [&](const Polynomial& polynomial) {
    return extended.exponent(polynomial.lead(), ring.variables()) != 0;
  });
  return transfer(extended, ring, polynomials);
}

}  // namespace saturation::core
