#include "ideals/residual/cofactors.hpp"

namespace saturation::core {

Cofactors::Cofactors(Engine& engine, const Ring& ring, const Polynomials& generators, Degree bound,
                     double limit)
    : engine_(engine),
      ring_(ring),
      count_(generators.size()),
      tagged_(DirectSum::with_lower_copies(ring, degree(ring, generators))),
      f4_(engine, tagged_.ring(),
          {.invertible = {}, .components = tagged_.variables(), .uses_sugar = false}) {
  const Ring& module = tagged_.ring();
  const Polynomials tops = tagged_.placed(generators, tagged_.upper());
  const Polynomial one = constant_one(module);
  Reduction reduction(engine, module);
  for (std::size_t i = 0; i < count_; ++i) {
    reduction.append_zero();
    reduction.add(tops[i]);
    reduction.add(one, tagged_.lower(i, count_).data());
  }
  f4_.add_generators(reduction.normal_forms());
  while (f4_.next_degree() <= bound && engine.context.work() <= limit) f4_.step();
}

PolynomialMatrix Cofactors::of(const Polynomials& polynomials) {
  const Ring& module = tagged_.ring();
  const Polynomials forms =
      normal_forms(engine_, module, f4_.basis(), tagged_.placed(polynomials, tagged_.upper()));
  const std::vector<Degree> remainders = degrees(ring_, tagged_.part(forms, tagged_.upper()));
  Polynomials inside;
  for (std::size_t j = 0; j < forms.size(); ++j) {
    if (remainders[j] < 0) inside.push_back(forms[j]);
  }
  PolynomialMatrix result;
  for (std::size_t i = 0; i < count_; ++i) result.push_back(tagged_.part(inside, tagged_.lower(i, count_)));
  return result;
}

}  // namespace saturation::core
