#include "ideals/residual/determinants.hpp"

#include <bit>

namespace saturation::core {
namespace {

double longest(const Polynomials& rows) {
  std::size_t terms = 0;
  for (const Polynomial& row : rows) terms = std::max(terms, row.places());
  return static_cast<double>(terms);
}

/// Of `negated_sums`, in the meter's units. Each tag times a monomial of a plain polynomial is a column with
/// a reducer.
double cost_of_sums(double plain_terms, double tagged_terms, std::size_t tags, std::size_t sums) {
  constexpr double column_cost = price(Cost::column, 5);
  constexpr double lookup_cost = price(Cost::lookup, 4);
  const double lanes = price(Cost::product, round_up(sums, lane_step));
  return plain_terms *
         (lookup_cost * tagged_terms + static_cast<double>(tags) * (column_cost + lanes * tagged_terms));
}

}  // namespace

// Each polynomial of the second list has a tag, which reduces to its negative.
Polynomials Determinants::negated_sums(const Polynomials& plain, const Polynomials& tagged,
                                       const Sums& sums) {
  const Ring& ring = tagged_.ring();
  MonomialList tags = ring.list();
  for (std::size_t j = 0; j < tagged.size(); ++j) tags.push_back(tagged_.lower(j, tagged.size()).data());
  const Polynomials tails = without_leads(engine_, ring, transfer(ring_, ring, tagged));
  const Basis reducers(ring, attach_leads(ring, tails, tags));
  const Polynomials rows = transfer(ring_, ring, plain);
  Reduction reduction(engine_, ring, reducers);
  for (const std::vector<Product>& sum : sums) {
    reduction.append_zero();
    for (const auto& [row, tag] : sum) reduction.add(rows[row], tags[tag]);
  }
  return transfer(ring, ring_, reduction.normal_forms());
}

// Tags on the longer polynomials make few columns, but every sum then meets all of them.
Polynomials Determinants::alternating_sums(const Polynomials& rows, const Polynomials& factors, Sums sums) {
  const double by_factors = cost_of_sums(longest(rows), longest(factors), 2 * factors.size(), sums.size());
  const double by_rows = cost_of_sums(longest(factors), longest(rows), rows.size(), sums.size());
  const bool tags_rows = rows.size() <= DirectSum::most_copies && by_rows < by_factors;
  if (engine_.context.work() + (tags_rows ? by_rows : by_factors) > limit_) return {};

  Sums each;
  for (std::size_t j = 0; j < factors.size(); ++j) each.push_back({{0, j}});
  const Polynomials with_signs = concatenated(factors, negated_sums({constant_one(ring_)}, factors, each));
  for (std::vector<Product>& sum : sums) {
    for (std::size_t i = 0; i < sum.size(); ++i) {
      sum[i].second += i % 2 * factors.size();
      if (tags_rows) std::swap(sum[i].first, sum[i].second);
    }
  }
  return tags_rows ? negated_sums(with_signs, rows, sums) : negated_sums(rows, with_signs, sums);
}

// One row after another. A minor is named by the bits of its columns.
Polynomials Determinants::maximal_minors(const PolynomialMatrix& matrix) {
  assert_that("the matrix is small", [&] { return matrix.empty() || matrix.front().size() <= most_columns; });
  Polynomials minors{constant_one(ring_)};
  std::vector<unsigned> names{0};
  for (const Polynomials& entries : matrix) {
    std::vector<unsigned> next;
    Sums sums;
    for (unsigned name = 0; name < 1U << entries.size(); ++name) {
      if (std::popcount(name) != std::popcount(names.front()) + 1) continue;
      next.push_back(name);
      std::vector<Product>& sum = sums.emplace_back();
      for (std::size_t j = 0; j < entries.size(); ++j) {
        if ((name >> j & 1U) != 0)
          sum.emplace_back(std::ranges::lower_bound(names, name - (1U << j)) - names.begin(), j);
      }
    }
    minors = alternating_sums(minors, entries, std::move(sums));
    if (minors.empty()) break;
    names = std::move(next);
  }
  return minors;
}

Polynomials Determinants::expanded(const Polynomials& minors, const PolynomialMatrix& matrix) {
  Sums sums(matrix.front().size());
  Polynomials entries;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j < sums.size(); ++j) {
      sums[j].emplace_back(entries.size(), i);
      entries.push_back(matrix[i][j]);
    }
  }
  return alternating_sums(entries, minors, std::move(sums));
}

}  // namespace saturation::core
