#include "numeric/actions/nilradical.hpp"

#include <numeric>

#include "numeric/actions/univariate.hpp"
#include "numeric/linear/dense_echelon.hpp"
#include "numeric/linear/relations.hpp"

namespace SATURATION_MODEL {
namespace {

/// The powers of a variable from 1 on, up to the first that depends on those before it.
ReducedRows powers_of(Algebra& algebra, const Action& action, std::size_t variable) {
  const Index size = action.layout().size;
  ReducedRows powers = zero_rows(1, size, algebra.context.arena());
  std::copy_n(action.start_rows().front(), size, powers.dense.front());
  DenseEchelon span(algebra, size);
  while (span.rank() + 1 >= powers.size()) {
    const std::size_t first = span.rank();
    powers.append_dense(std::min(first + 1, Product::most_in_place));
    const std::span<Element* const> all = powers.dense;
    const std::span<Element*> batch = span.incoming(all.size() - 1 - first);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      std::copy_n(all[first + i], size, batch[i]);
      action.multiply(variable, all.subspan(first + i, 1), all.subspan(first + i + 1, 1));
    }
    span.absorb();
  }
  powers.dense.resize(span.rank() + 1);
  return powers;
}

Univariate minimal_polynomial(Algebra& algebra, const ReducedRows& powers) {
  ReducedRows descending;
  descending.width = powers.width;
  descending.dense.assign(powers.dense.rbegin(), powers.dense.rend());
  Univariate polynomial(powers.size());
  polynomial.back() = 1;
  Relations(algebra, descending, 1).relations({0}).for_each_entry(0, [&](Index column, Element value) {
    polynomial[powers.size() - 1 - column] = value;
  });
  return polynomial;
}

Univariate univariate_row(const ReducedRows& rows, std::size_t row, const std::vector<Index>& exponents) {
  Univariate values(std::ranges::max(exponents) + std::size_t{1});
  rows.for_each_entry(row, [&](Index column, Element value) { values[exponents[column]] = value; });
  return trimmed(std::move(values));
}

/// The rows that enlarge the subspace, which takes them in.
std::vector<const Element*> absorbed(DenseEchelon& subspace, const ReducedRows& rows,
                                     std::span<const Index> columns) {
  const std::span<Element*> batch = subspace.incoming(rows.size());
  for (std::size_t i = 0; i < batch.size(); ++i) {
    for (Index j = 0; j < rows.width; ++j) batch[i][columns[j]] = rows.dense[i][j];
  }
  std::vector<const Element*> independent;
  for (const Index i : subspace.absorb()) independent.push_back(rows.dense[i]);
  return independent;
}

/// Adds all multiples of an element to an ideal.
void add_multiples(Algebra& algebra, const Action& action, std::span<const Index> columns,
                   const ReducedRows& element, DenseEchelon& ideal) {
  ReducedRows found = zero_rows(0, element.width, algebra.context.arena());
  const auto keep_new = [&](const ReducedRows& rows) {
    const std::vector<const Element*> independent = absorbed(ideal, rows, columns);
    if (!independent.empty()) found.append_dense(independent.size());
    for (std::size_t i = 0; i < independent.size(); ++i)
      std::copy_n(independent[i], found.width, found.dense[found.size() - independent.size() + i]);
  };
  keep_new(element);
  for (std::size_t done = 0, count = 0; done < found.size(); done += count) {
    count = std::min(found.size() - done, Product::most_in_place);
    const ReducedRows products = zero_rows(count, found.width, found.arena);
    for (std::size_t variable = 0; variable < action.layout().images.size(); ++variable) {
      action.multiply(variable, std::span(found.dense).subspan(done, count), products.dense);
      keep_new(products);
    }
  }
}

}  // namespace

// By Seidenberg's lemma, the squarefree parts of the variables' minimal polynomials generate them. The last
// variable has the sparsest matrix, and mostly leaves no room for more.
ReducedRows nilradical(Algebra& algebra, const Action& action, std::span<const Index> columns) {
  const Index size = action.layout().size;
  DenseEchelon ideal(algebra, size);
  std::size_t points = 0;  // A lower bound on their number.
  for (std::size_t variable = action.layout().images.size();
       variable-- > 0 && ideal.rank() + points < size;) {
    const ReducedRows powers = powers_of(algebra, action, variable);
    const Univariate part = squarefree_part(algebra, minimal_polynomial(algebra, powers));
    const Element* const coefficients = part.data();
    const ReducedRows value = zero_rows(1, size);
    algebra.add_product({value.dense.data(), &coefficients, powers.dense.data(), 1, part.size(), 0, size});
    add_multiples(algebra, action, columns, value, ideal);
    points = std::max(points, part.size() - 1);
  }
  return std::move(ideal).finish();
}

ReducedRows squarefree_row(Algebra& algebra, const ReducedRows& polynomial,
                           const std::vector<Index>& exponents) {
  const Univariate given = univariate_row(polynomial, 0, exponents);
  if (given.empty()) return {};
  const Univariate values = squarefree_part(algebra, given);
  ReducedRows row = zero_rows(1, values.size());
  row.pivots = {0};
  std::copy(values.rbegin() + 1, values.rend(), row.dense[0] + 1);
  return row;
}

ReducedRows rows_times_derivative(Algebra& algebra, const ReducedRows& polynomials,
                                  const std::vector<Index>& exponents) {
  const Univariate modulus = univariate_row(polynomials, 0, exponents);
  if (modulus.size() < 2) return {};
  const ModularMultiplier multiplier(algebra, derivative(algebra.field, modulus), modulus);
  ReducedRows rows = zero_rows(polynomials.size() - 1, modulus.size() - 1);
  for_each_polynomial(algebra, rows.size(), modulus.size(), [&](Algebra& own, std::size_t i) {
    const Univariate image = multiplier(own, univariate_row(polynomials, i + 1, exponents));
    std::ranges::copy(image, std::reverse_iterator(rows.dense[i] + rows.width));
  });
  return rows;
}

std::vector<bool> lack_common_roots(Algebra& algebra, const ReducedRows& polynomials,
                                    const std::vector<Index>& exponents,
                                    const std::vector<std::size_t>& groups) {
  const Univariate eliminant = univariate_row(polynomials, 0, exponents);
  std::vector<std::size_t> first_rows(groups.size());
  std::exclusive_scan(groups.begin(), groups.end(), first_rows.begin(), std::size_t{1});
  std::vector<char> verdicts(groups.size());
  for_each_polynomial(algebra, groups.size(), eliminant.size(), [&](Algebra& own, std::size_t i) {
    Univariate common = eliminant;
    for (std::size_t row = first_rows[i]; row < first_rows[i] + groups[i]; ++row)
      common = gcd(own, std::move(common), univariate_row(polynomials, row, exponents));
    verdicts[i] = static_cast<char>(common.size() == 1);
  });
  return {verdicts.begin(), verdicts.end()};
}

}  // namespace SATURATION_MODEL
