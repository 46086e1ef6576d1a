#include "saturate/cramer.hpp"

#include <map>
#include <numeric>

#include "saturate/determinants.hpp"

namespace saturation {
namespace {

Rows column_of(const PolynomialRows& matrix, std::size_t j) {
  Rows column;
  for (const Rows& row : matrix) column.push_back(row[j]);
  return column;
}

void append_column(PolynomialRows& matrix, const Rows& column) {
  for (std::size_t i = 0; i < matrix.size(); ++i) matrix[i].push_back(column[i]);
}

/// The generators of least degree, as many as keep the degree of the minors within `most`. Nothing if even
/// the first minor has a degree above `least`.
std::optional<Rows> lowest_generators(const Ring& ring, const Rows& ideal, const Rows& wider, Degree least,
                                      Degree most) {
  std::multimap<Degree, Row> by_degree;
  const std::vector<Degree> own = degrees(ring, ideal);
  for (std::size_t j = 0; j < ideal.size(); ++j) by_degree.emplace(own[j], ideal[j]);
  const std::vector<Degree> divisors = degrees(ring, wider);
  const std::size_t order = wider.size();
  Degree highest = -std::accumulate(divisors.begin(), divisors.end(), Degree{0});
  Rows rows;
  std::vector<Degree> taken;
  for (const auto& [next, row] : by_degree) {
    highest += next - (taken.size() < order ? 0 : taken[taken.size() - order]);
    if (taken.size() < order && highest > least) return std::nullopt;
    if (taken.size() == Determinants::most_columns || highest > most) break;
    taken.push_back(next);
    rows.push_back(row);
  }
  return rows;
}

/// A minor of the second round multiplies two minors of `general` and an entry of `second`.
Degree degree_of_second_minors(const Ring& ring, const PolynomialRows& general,
                               const PolynomialRows& second) {
  std::vector<Degree> columns;
  for (std::size_t j = 0; j < general.front().size(); ++j)
    columns.push_back(degree(ring, column_of(general, j)));
  std::ranges::sort(columns);
  columns.resize(general.size() - 1);
  Degree entries = 0;
  for (const Rows& row : second) entries = std::max(entries, degree(ring, row));
  return 2 * std::accumulate(columns.begin(), columns.end(), Degree{0}) + entries;
}

}  // namespace

Rows second_minors(Engine& engine, const Ring& ring, const SecondRound& round, double budget) {
  const Context::Silence silence(engine.context);
  Determinants determinants(engine, ring, engine.context.work() + budget);
  const PolynomialRows& general = round.general;
  const std::size_t order = general.size();
  PolynomialRows smaller;
  PolynomialRows transposed;
  for (std::size_t i = 0; i < order; ++i) {
    PolynomialRows others = general;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    if (smaller.emplace_back(determinants.maximal_minors(others)).empty()) return {};
    transposed.push_back(column_of(round.second, i));
  }
  PolynomialRows columns(order);
  Rows result;
  for (std::size_t set = 0; set < smaller.front().size(); ++set) {
    const Rows column = determinants.expanded(column_of(smaller, set), transposed);
    if (column.empty()) return {};
    append_column(columns, column);
    // The two sets of columns in the other order give the same, up to the first minors.
    const Rows minors = determinants.expanded(column_of(smaller, set), columns);
    if (minors.empty()) return {};
    result = concatenated(std::move(result), minors);
  }
  return result;
}

std::optional<Minors> minors_of_cofactors(Engine& engine, const Ring& ring, const Rows& ideal,
                                          const Rows& wider, Degree least, Degree most, double budget) {
  const std::size_t order = wider.size();
  if (order > std::min(ideal.size(), Determinants::most_columns)) return Minors{};
  const std::optional<Rows> members = lowest_generators(ring, ideal, wider, least, most);
  if (!members) return std::nullopt;
  const Context::Silence silence(engine.context);
  const double limit = engine.context.work() + budget;
  Cofactors cofactors(engine, ring, wider, degree(ring, *members), limit);
  const PolynomialRows matrix = cofactors.of(*members);
  Determinants determinants(engine, ring, limit);
  Minors minors{matrix.front().size() < order ? Rows{} : determinants.maximal_minors(matrix)};
  if (minors.rows.empty() || matrix.front().size() < ideal.size()) return minors;

  PolynomialRows general(order);
  std::vector<PolynomialRows> in_the_square;
  for (std::size_t j = 0; j < ideal.size(); ++j) {
    PolynomialRows second = cofactors.of(column_of(matrix, j));
    if (second.front().size() < order) {
      append_column(general, column_of(matrix, j));
    } else {
      in_the_square.push_back(std::move(second));
    }
  }
  minors.look_general = in_the_square.empty();
  // With finitely many solutions, falls in degree bring lower elements than a second round does.
  if (in_the_square.size() != 1 || ideal.size() >= ring.variables()) return minors;
  const PolynomialRows& second = in_the_square.front();
  minors.second_round = {general, second, degree_of_second_minors(ring, general, second)};
  minors.look_general =
      std::ranges::any_of(second, [&](const Rows& row) { return cofactors.of(row).front().size() < order; });
  return minors;
}

}  // namespace saturation
