#include "groebner/radical.hpp"

#include <numeric>

#include "engine/slices.hpp"
#include "groebner/annihilator.hpp"
#include "groebner/f4.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {
namespace {

/// The matrix of polynomials in the last variable, which must outlive it, and the exponents of its columns.
std::pair<MacaulayMatrix, std::vector<Index>> univariate_matrix(Engine& engine, const Ring& ring,
                                                                const Polynomials& polynomials) {
  Reduction reduction(engine, ring);
  reduction.append_each(polynomials);
  MacaulayMatrix matrix = reduction.matrix();
  std::vector<Index> exponents;
  for (std::size_t i = 0; i < matrix.free_monomials.size(); ++i)
    exponents.push_back(ring.exponent(matrix.free_monomials[i], ring.variables() - 1));
  return {std::move(matrix), std::move(exponents)};
}

MonomialList powers_below(const Ring& ring, Index bound) {
  MonomialList powers = ring.list();
  for (Index exponent = bound; exponent-- > 0;) ring.set(powers.append(), ring.variables() - 1, exponent);
  return powers;
}

Polynomial squarefree_polynomial(Engine& engine, const Ring& ring, const Polynomial& polynomial) {
  auto [matrix, exponents] = univariate_matrix(engine, ring, {polynomial});
  const OwnedRows part = engine.arithmetic->squarefree_row(matrix.shape, matrix.operands, exponents);
  // No trace then repeats the greatest common divisor.
  if (part->width == exponents.front() + 1) return polynomial;
  return engine
      .store(task::SquarefreePart{exponents}, std::move(matrix), *part, powers_below(ring, part->width))
      .front();
}

Polynomials nilpotent_elements(Engine& engine, const Ring& ring, const Polynomials& basis) {
  std::vector<Index> variables(ring.variables());
  std::iota(variables.begin(), variables.end(), 0);
  const Basis reducers(ring, basis);
  ActionBuilder builder(engine, ring, reducers, normal_forms(engine, ring, reducers, {constant_one(ring)}), 1,
                        variables, no_degree);
  const MonomialList monomials = builder.monomials();
  const std::vector<Index> order = ring.descending(monomials);
  std::vector<Index> columns(order.size());
  for (Index i = 0; i < order.size(); ++i) columns[order[i]] = i;
  const OwnedRows elements = builder.operators()->nilradical(columns);
  engine.context.report("radical: ", order.size() - elements->size(), " points of ", order.size());
  return builder.store(task::Nilradical{builder.layout(), columns}, *elements, select(monomials, order));
}

}  // namespace

bool is_in_shape_position(const Ring& ring, const Polynomials& basis) {
  return std::all_of(basis.begin() + 1, basis.end(),
                     [&](const Polynomial& row) { return ring.degree(row.lead()) == 1; });
}

Polynomials times_derivative(Engine& engine, const Ring& lexicographic, const Polynomials& basis) {
  assert_that("the basis is in shape position", [&] { return is_in_shape_position(lexicographic, basis); });
  if (basis.size() == 1) return basis;
  const Polynomials others(basis.begin() + 1, basis.end());
  Reduction tails(engine, lexicographic);
  for (const Polynomial& element : others) tails.append(element, lexicographic.one().data(), true);
  const Polynomials all = concatenated({basis.front()}, tails.normal_forms());
  auto [matrix, exponents] = univariate_matrix(engine, lexicographic, all);
  const OwnedRows rows = engine.arithmetic->rows_times_derivative(matrix.shape, matrix.operands, exponents);
  const Polynomials products = engine.store(task::TimesDerivative{exponents}, std::move(matrix), *rows,
                                            powers_below(lexicographic, rows->width));
  return concatenated({basis.front()},
                      attach_leads(lexicographic, products, leads_of(lexicographic, others)));
}

// In shape position the squarefree part of the eliminant is all that the radical lacks. Otherwise the
// nilpotent elements on the staircase bring all its other leads.
Polynomials zero_dimensional_radical(Engine& engine, const Ring& lexicographic, const Polynomials& basis) {
  assert_that("the ideal is zero-dimensional",
              [&] { return is_zero_dimensional(lexicographic, leads_of(lexicographic, basis)); });
  if (is_unit_ideal(lexicographic, basis)) return basis;
  const Polynomials more = is_in_shape_position(lexicographic, basis)
                               ? Polynomials{squarefree_polynomial(engine, lexicographic, basis.front())}
                               : nilpotent_elements(engine, lexicographic, basis);
  return reduce_basis(engine, lexicographic, concatenated(more, basis));
}

std::vector<bool> lack_common_zeros(Engine& engine, const Ring& lexicographic, const Polynomials& basis,
                                    const std::vector<Polynomials>& ideals) {
  assert_that("the basis is in shape position", [&] { return is_in_shape_position(lexicographic, basis); });
  Polynomials all;
  std::vector<std::size_t> sizes;
  for (const Polynomials& ideal : ideals) {
    all = concatenated(std::move(all), ideal);
    sizes.push_back(ideal.size());
  }
  all = concatenated({basis.front()}, normal_forms(engine, lexicographic, {lexicographic, basis}, all));
  const auto [matrix, exponents] = univariate_matrix(engine, lexicographic, all);
  return engine.arithmetic->lack_common_roots(matrix.shape, matrix.operands, exponents, sizes);
}

}  // namespace saturation::core
