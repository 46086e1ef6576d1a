#include "ideals/residual/cramer.hpp"

#include <map>
#include <numeric>

#include "ideals/residual/determinants.hpp"

namespace saturation::core {
namespace {

Polynomials column_of(const PolynomialMatrix& matrix, std::size_t j) {
  Polynomials column;
  for (const Polynomials& row : matrix) column.push_back(row[j]);
  return column;
}

void append_column(PolynomialMatrix& matrix, const Polynomials& column) {
  for (std::size_t i = 0; i < matrix.size(); ++i) matrix[i].push_back(column[i]);
}

/// The generators of least degree, as many as keep the degree of the minors within `most`. Nothing if even
/// the first minor has a degree above `least`.
std::optional<Polynomials> lowest_generators(const Ring& ring, const Polynomials& ideal,
                                             const Polynomials& wider, Degree least, Degree most) {
  std::multimap<Degree, Polynomial> by_degree;
  const std::vector<Degree> own = degrees(ring, ideal);
  for (std::size_t j = 0; j < ideal.size(); ++j) by_degree.emplace(own[j], ideal[j]);
  const std::vector<Degree> divisors = degrees(ring, wider);
  const std::size_t order = wider.size();
  Degree highest = -std::accumulate(divisors.begin(), divisors.end(), Degree{0});
  Polynomials rows;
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
Degree degree_of_second_minors(const Ring& ring, const PolynomialMatrix& general,
                               const PolynomialMatrix& second) {
  std::vector<Degree> columns;
  for (std::size_t j = 0; j < general.front().size(); ++j)
    columns.push_back(degree(ring, column_of(general, j)));
  std::ranges::sort(columns);
  columns.resize(general.size() - 1);
  Degree entries = 0;
  for (const Polynomials& row : second) entries = std::max(entries, degree(ring, row));
  return 2 * std::accumulate(columns.begin(), columns.end(), Degree{0}) + entries;
}

}  // namespace

Polynomials second_minors(Engine& engine, const Ring& ring, const SecondRound& round, double budget) {
  const Context::Silence silence(engine.context);
  Determinants determinants(engine, ring, engine.context.work() + budget);
  const PolynomialMatrix& general = round.general;
  const std::size_t order = general.size();
  PolynomialMatrix smaller;
  PolynomialMatrix transposed;
  for (std::size_t i = 0; i < order; ++i) {
    PolynomialMatrix others = general;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    if (smaller.emplace_back(determinants.maximal_minors(others)).empty()) return {};
    transposed.push_back(column_of(round.second, i));
  }
  PolynomialMatrix columns(order);
  Polynomials result;
  for (std::size_t set = 0; set < smaller.front().size(); ++set) {
    const Polynomials column = determinants.expanded(column_of(smaller, set), transposed);
    if (column.empty()) return {};
    append_column(columns, column);
    // The two sets of columns in the other order give the same, up to the first minors.
    const Polynomials minors = determinants.expanded(column_of(smaller, set), columns);
    if (minors.empty()) return {};
    result = concatenated(std::move(result), minors);
  }
  return result;
}

std::optional<Minors> minors_of_cofactors(Engine& engine, const Ring& ring, const Polynomials& ideal,
                                          const Polynomials& wider, Degree least, Degree most,
                                          double budget) {
  const std::size_t order = wider.size();
  if (order > std::min(ideal.size(), Determinants::most_columns)) return Minors{};
  const std::optional<Polynomials> members = lowest_generators(ring, ideal, wider, least, most);
  if (!members) return std::nullopt;
  const Context::Silence silence(engine.context);
  const double limit = engine.context.work() + budget;
  Cofactors cofactors(engine, ring, wider, degree(ring, *members), limit);
  const PolynomialMatrix matrix = cofactors.of(*members);
  Determinants determinants(engine, ring, limit);
  Minors minors{matrix.front().size() < order ? Polynomials{} : determinants.maximal_minors(matrix)};
  if (minors.rows.empty() || matrix.front().size() < ideal.size()) return minors;

  PolynomialMatrix general(order);
  std::vector<PolynomialMatrix> in_the_square;
  for (std::size_t j = 0; j < ideal.size(); ++j) {
    PolynomialMatrix second = cofactors.of(column_of(matrix, j));
    if (second.front().size() < order) {
      append_column(general, column_of(matrix, j));
    } else {
      in_the_square.push_back(std::move(second));
    }
  }
  minors.look_general = in_the_square.empty();
  // With finitely many solutions, falls in degree bring lower elements than a second round does.
  if (in_the_square.size() != 1 || ideal.size() >= ring.variables()) return minors;
  const PolynomialMatrix& second = in_the_square.front();
  minors.second_round = {general, second, degree_of_second_minors(ring, general, second)};
  minors.look_general = std::ranges::any_of(
      second, [&](const Polynomials& row) { return cofactors.of(row).front().size() < order; });
  return minors;
}

bool has_general_cofactors(Engine& engine, const Ring& ring, const Polynomials& ideal,
                           const Polynomials& wider) {
  if (wider.size() > std::min(ideal.size(), Determinants::most_columns)) return false;
  Cofactors cofactors(engine, ring, wider, degree(ring, ideal), std::numeric_limits<double>::infinity());
  const PolynomialMatrix matrix = cofactors.of(ideal);
  return matrix.front().size() == ideal.size() && std::ranges::all_of(matrix, [&](const Polynomials& row) {
           return cofactors.of(row).front().empty();
         });
}

void CramersRule::keep(const Polynomials& minors) {
  engine_.context.report("by Cramer's rule: ", minors.size(), " minors");
  const std::vector<Degree> own = degrees(ring_, minors);
  for (std::size_t i = 0; i < own.size(); ++i) waiting_.emplace(own[i], minors[i]);
}

bool CramersRule::first_round(Degree reach, double budget) {
  std::optional<Minors> minors =
      minors_of_cofactors(engine_, ring_, ideal_, wider_, reach, reach + degree(ring_, wider_), budget);
  if (minors) wider_.clear();
  if (!minors || minors->rows.empty()) return false;
  keep(minors->rows);
  second_round_ = std::move(minors->second_round);
  may_suffice_ = minors->look_general;
  return true;
}

void CramersRule::second_round(Degree reach, double budget) {
  if (!second_round_ || second_round_->degree > reach) return;
  const Polynomials minors =
      second_minors(engine_, ring_, *std::exchange(second_round_, std::nullopt), budget);
  minors.empty() ? have_not_sufficed() : keep(minors);
}

Polynomials CramersRule::take(Degree reach) {
  Polynomials minors;
  while (!waiting_.empty() && waiting_.begin()->first <= reach)
    minors.push_back(std::move(waiting_.extract(waiting_.begin()).mapped()));
  return minors;
}

}  // namespace saturation::core
