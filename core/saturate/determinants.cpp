#include "saturate/determinants.hpp"

#include <bit>

namespace saturation {

/// Reducers that replace the tags from `first` on by the negatives of the rows' normal forms.
Rows Determinants::substitutions(const Reducers& reducers, const Rows& rows, std::size_t first) {
  const Ring& ring = tagged_.ring();
  MonomialList tags = ring.list();
  for (std::size_t j = 0; j < rows.size(); ++j) tags.push_back(tagged_.tag(first + j).data());
  return attach_leads(ring, normal_forms(engine_, ring, reducers, rows), tags);
}

// Each factor has two tags, which reduce to its negative and to itself.
Rows Determinants::alternating_sums(const Rows& factors, const std::vector<std::vector<Product>>& sums) {
  // For each product of two monomials, in the meter's units: its lookup, and its part in one sum.
  constexpr double lookup_cost = 5;
  constexpr double lane_cost = 0.1;
  const Ring& ring = tagged_.ring();
  const Rows minus = substitutions({ring, engine_.kernels, {}}, transfer(ring_, ring, factors), 0);
  Rows tags;
  double factor_terms = 0;
  for (const Row& row : minus) {
    tags.push_back(monomial_row(ring, row.lead()));
    factor_terms += static_cast<double>(row.block->support.size());
  }
  Rows rows;
  std::size_t width = 0;
  for (const std::vector<Product>& sum : sums) {
    for (const auto& [row, factor] : sum)
      width = std::max(width, rows.emplace_back(row).block->support.size());
  }
  const double products = factor_terms * static_cast<double>(width);
  if (engine_.context.work() + products * (lookup_cost + lane_cost * static_cast<double>(sums.size())) >
      limit_)
    return {};

  const Rows plus = substitutions({ring, engine_.kernels, minus}, tags, Tagged::most_tags);
  const Reducers reducers(ring, engine_.kernels, concatenated(minus, plus));
  rows = transfer(ring_, ring, rows);
  MatrixBuilder builder(engine_, ring, reducers);
  auto row = rows.begin();
  for (const std::vector<Product>& sum : sums) {
    builder.new_target();
    for (std::size_t i = 0; i < sum.size(); ++i)
      builder.add(*row++, tagged_.tag(sum[i].second + i % 2 * Tagged::most_tags).data());
  }
  return transfer(ring, ring_, engine_.normal_forms(std::move(builder).symbolic_preprocessing()));
}

// One row after another. A minor is named by the bits of its columns.
Rows Determinants::maximal_minors(const PolynomialRows& matrix) {
  Rows minors{unit_row(ring_)};
  std::vector<unsigned> names{0};
  for (const Rows& row : matrix) {
    std::vector<unsigned> next;
    std::vector<std::vector<Product>> sums;
    for (unsigned name = 0; name < 1U << row.size(); ++name) {
      if (std::popcount(name) != std::popcount(names.front()) + 1) continue;
      next.push_back(name);
      std::vector<Product>& sum = sums.emplace_back();
      for (std::size_t j = 0; j < row.size(); ++j) {
        if ((name >> j & 1U) != 0)
          sum.emplace_back(minors[std::ranges::lower_bound(names, name - (1U << j)) - names.begin()], j);
      }
    }
    minors = alternating_sums(row, sums);
    if (minors.empty()) break;
    names = std::move(next);
  }
  return minors;
}

Rows Determinants::expanded(const Rows& minors, const PolynomialRows& matrix) {
  std::vector<std::vector<Product>> sums(matrix.front().size());
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j < sums.size(); ++j) sums[j].emplace_back(matrix[i][j], i);
  }
  return alternating_sums(minors, sums);
}

}  // namespace saturation
