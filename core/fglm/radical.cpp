#include "fglm/radical.hpp"

#include "f4/f4.hpp"
#include "fglm/action.hpp"
#include "fglm/annihilator.hpp"
#include "fglm/univariate.hpp"

namespace saturation {
namespace {

bool is_in_shape_position(const Ring& ring, const Rows& basis) {
  return std::all_of(basis.begin() + 1, basis.end(),
                     [&](const Row& row) { return ring.degree(row.lead()) == 1; });
}

Row squarefree_polynomial(Engine& engine, const Ring& ring, const Row& polynomial, Index variable) {
  const Reducers none(ring, engine.kernels, {});
  MatrixBuilder builder(engine, ring, none);
  builder.add_each({&polynomial, 1});
  MacaulayMatrix matrix = std::move(builder).symbolic_preprocessing();
  std::vector<Index> exponents;
  for (std::size_t i = 0; i < matrix.free_monomials.size(); ++i)
    exponents.push_back(ring.exponent(matrix.free_monomials[i], variable));
  const ReducedRows part =
      squarefree_row(engine, remainders(engine, matrix.shape, matrix.operands), exponents);
  MonomialList powers = ring.list();
  for (Index exponent = part.width; exponent-- > 0;) ring.set(powers.append(), variable, exponent);
  return engine.store(Step::Kind::squarefree, std::move(matrix), exponents, part, powers).front();
}

}  // namespace

ReducedRows squarefree_row(Algebra& algebra, const ReducedRows& polynomial,
                           const std::vector<Index>& exponents) {
  Univariate values(std::ranges::max(exponents) + std::size_t{1});
  polynomial.for_each_entry(0, [&](Index column, Element value) { values[exponents[column]] = value; });
  if (std::ranges::all_of(values, [](Element value) { return value == 0; })) return {};
  values = squarefree_part(algebra, trimmed(std::move(values)));
  ReducedRows row = zero_rows(1, values.size());
  row.pivots = {0};
  std::copy(values.rbegin() + 1, values.rend(), row.dense[0] + 1);
  return row;
}

// In shape position the squarefree part of the eliminant is all that the radical lacks. Otherwise those of
// the other variables' minimal polynomials complete it, by Seidenberg's lemma.
Rows zero_dimensional_radical(Engine& engine, const Ring& lexicographic, const Rows& basis) {
  if (is_unit_ideal(lexicographic, basis)) return basis;
  const Index last = lexicographic.variables() - 1;
  const Row eliminant = squarefree_polynomial(engine, lexicographic, basis.front(), last);
  if (is_in_shape_position(lexicographic, basis))
    return reduce_basis(engine, lexicographic, concatenated({eliminant}, basis));
  F4 f4(engine, lexicographic);
  f4.adopt(basis);
  f4.add_generators({eliminant});
  Annihilator ideal(engine, lexicographic, basis, {unit_row(lexicographic)});
  for (Index variable = 0; variable < last; ++variable) {
    f4.add_generators({squarefree_polynomial(engine, lexicographic,
                                             ideal.in_general(lexicographic, {variable}).front(), variable)});
  }
  f4.complete();
  return f4.reduced_basis();
}

}  // namespace saturation
