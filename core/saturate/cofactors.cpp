#include "saturate/cofactors.hpp"

namespace saturation {

Cofactors::Cofactors(Engine& engine, const Ring& ring, const Rows& generators, Degree bound, double limit)
    : engine_(engine),
      ring_(ring),
      count_(generators.size()),
      tagged_(ring, degree(ring, generators)),
      f4_(engine, tagged_.ring(),
          {.invertible = {}, .components = tagged_.variables(), .uses_sugar = false}) {
  const Ring& module = tagged_.ring();
  const Reducers none(module, engine.kernels, {});
  const Rows tops = at_the_top(generators);
  const Row one = unit_row(module);
  MatrixBuilder builder(engine, module, none);
  for (std::size_t i = 0; i < count_; ++i) {
    builder.new_target();
    builder.add(tops[i], module.one().data());
    builder.add(one, tagged_.tag(i, count_).data());
  }
  f4_.add_generators(engine.normal_forms(std::move(builder).symbolic_preprocessing()));
  while (f4_.next_degree() <= bound && engine.context.work() <= limit) f4_.step();
}

PolynomialRows Cofactors::of(const Rows& polynomials) {
  const Ring& module = tagged_.ring();
  const Rows forms = normal_forms(engine_, module, f4_.basis(), at_the_top(polynomials));
  const std::vector<Degree> remainders = degrees(module, tagged_.part(forms, tagged_.top()));
  Rows inside;
  for (std::size_t j = 0; j < forms.size(); ++j) {
    if (remainders[j] < 0) inside.push_back(forms[j]);
  }
  PolynomialRows result;
  for (std::size_t i = 0; i < count_; ++i)
    result.push_back(transfer(module, ring_, tagged_.part(inside, tagged_.tag(i, count_))));
  return result;
}

Rows Cofactors::at_the_top(const Rows& rows) const {
  return multiplied(tagged_.ring(), transfer(ring_, tagged_.ring(), rows), tagged_.top().data());
}

}  // namespace saturation
