#include "saturate/cramer.hpp"

#include <bit>
#include <map>
#include <numeric>

#include "f4/f4.hpp"
#include "poly/slices.hpp"

namespace saturation {
namespace {

/// With more columns, the minors of one order number thousands.
constexpr std::size_t most_columns = 12;

/// A ring with monomials that divide no other of them, and that the ordering compares first: one at the top,
/// and below it descending tags of a given degree.
class Tagged {
 public:
  Tagged(const Ring& ring, Degree degree)
      : first_(ring.variables()), ring_(ring.with_eliminated({0, degree, 0, 0})) {}

  [[nodiscard]] const Ring& ring() const { return ring_; }
  [[nodiscard]] std::vector<Index> variables() const { return {first_, first_ + 1, first_ + 2, first_ + 3}; }
  [[nodiscard]] std::vector<Word> top() const { return ring_.power(first_); }
  [[nodiscard]] std::vector<Word> tag(std::size_t number) const {
    std::vector<Word> monomial = ring_.power(first_ + 1);
    ring_.set(monomial.data(), first_ + 2, 2 * most_columns - number);
    ring_.set(monomial.data(), first_ + 3, number);
    return monomial;
  }
  /// The terms that have this tag, or the top.
  [[nodiscard]] Rows part(const Rows& rows, const std::vector<Word>& tag) const {
    return slices(rows, [&](const Word* monomial) { return ring_.divides(tag.data(), monomial); });
  }

 private:
  Index first_;
  Ring ring_;
};

/// Division by the generators of W, up to a degree. Each has the top for its terms, and a tag that follows it
/// through F4.
class TaggedDivision {
 public:
  TaggedDivision(Engine& engine, const Ring& ring, const Rows& divisors, Degree bound, double limit)
      : engine_(engine),
        ring_(ring),
        count_(divisors.size()),
        tagged_(ring, degree(ring, divisors)),
        f4_(engine, tagged_.ring(),
            {.invertible = {}, .components = tagged_.variables(), .uses_sugar = false}) {
    const Ring& module = tagged_.ring();
    const Reducers none(module, engine.kernels, {});
    const Rows tops = at_the_top(divisors);
    const Row one = unit_row(module);
    MatrixBuilder builder(engine, module, none);
    for (std::size_t i = 0; i < count_; ++i) {
      builder.new_target();
      builder.add(tops[i], module.one().data());
      builder.add(one, tagged_.tag(i).data());
    }
    f4_.add_generators(engine.normal_forms(std::move(builder).symbolic_preprocessing()));
    while (f4_.next_degree() <= bound && engine.context.work() <= limit) f4_.step();
  }

  /// For each divisor, the negatives of its cofactors in those rows that leave no remainder.
  std::vector<Rows> cofactors(const Rows& rows) {
    const Ring& module = tagged_.ring();
    const Rows forms = normal_forms(engine_, module, f4_.basis(), at_the_top(rows));
    const std::vector<Degree> remainders = degrees(module, tagged_.part(forms, tagged_.top()));
    Rows inside;
    for (std::size_t j = 0; j < forms.size(); ++j) {
      if (remainders[j] < 0) inside.push_back(forms[j]);
    }
    std::vector<Rows> result;
    for (std::size_t i = 0; i < count_; ++i)
      result.push_back(transfer(module, ring_, tagged_.part(inside, tagged_.tag(i))));
    return result;
  }

 private:
  [[nodiscard]] Rows at_the_top(const Rows& rows) const {
    return multiplied(tagged_.ring(), transfer(ring_, tagged_.ring(), rows), tagged_.top().data());
  }

  Engine& engine_;
  const Ring& ring_;
  std::size_t count_;
  Tagged tagged_;
  F4 f4_;
};

/// Reducers that replace each tag by the negative of a row, from the tag `first` on.
Rows substitutions(const Tagged& tagged, const Rows& forms, std::size_t first) {
  MonomialList tags = tagged.ring().list();
  for (std::size_t j = 0; j < forms.size(); ++j) tags.push_back(tagged.tag(first + j).data());
  return attach_leads(tagged.ring(), forms, tags);
}

/// Reducers that replace the tag j by the negative of the j-th row, and the tag `most_columns` + j by the
/// row.
Reducers signed_substitutions(Engine& engine, const Tagged& tagged, const Rows& rows) {
  const Ring& ring = tagged.ring();
  const Rows minus =
      substitutions(tagged, normal_forms(engine, ring, Reducers(ring, engine.kernels, {}), rows), 0);
  Rows tags;
  for (const Row& row : minus) tags.push_back(monomial_row(ring, row.lead()));
  const Rows negatives = normal_forms(engine, ring, Reducers(ring, engine.kernels, minus), tags);
  return {ring, engine.kernels, concatenated(minus, substitutions(tagged, negatives, most_columns))};
}

std::size_t widest(const Rows& rows) {
  std::size_t width = 0;
  for (const Row& row : rows) width = std::max(width, row.block->support.size());
  return width;
}

/// Laplace's expansion, one row after another. A minor is named by the bits of its columns.
Rows maximal_minors(Engine& engine, const Ring& ring, const std::vector<Rows>& matrix, double limit) {
  constexpr double lookup_cost = 10;
  const Tagged tagged(ring, 0);
  const std::size_t columns = matrix.front().size();
  Rows minors{unit_row(tagged.ring())};
  std::vector<unsigned> names{0};
  for (const Rows& row : matrix) {
    const Reducers entries = signed_substitutions(engine, tagged, transfer(ring, tagged.ring(), row));
    const auto products =
        static_cast<double>(widest(minors) * entries.rows().size() * widest(entries.rows()));
    if (engine.context.work() + products * (lookup_cost + static_cast<double>(names.size()) / lane_step) >
        limit)
      return {};
    MatrixBuilder builder(engine, tagged.ring(), entries);
    std::vector<unsigned> next;
    for (unsigned name = 0; name < 1U << columns; ++name) {
      if (std::popcount(name) != std::popcount(names.front()) + 1) continue;
      next.push_back(name);
      builder.new_target();
      std::size_t position = 0;
      for (std::size_t j = 0; j < columns; ++j) {
        if ((name >> j & 1U) == 0) continue;
        const Row& smaller = minors[std::ranges::lower_bound(names, name - (1U << j)) - names.begin()];
        builder.add(smaller, tagged.tag(j + position++ % 2 * most_columns).data());
      }
    }
    minors = engine.normal_forms(std::move(builder).symbolic_preprocessing());
    names = std::move(next);
  }
  return transfer(tagged.ring(), ring, minors);
}

}  // namespace

std::optional<Minors> minors_of_cofactors(Engine& engine, const Ring& ring, const Rows& ideal,
                                          const Rows& wider, Degree least, Degree most, double budget) {
  const std::size_t order = wider.size();
  if (order > std::min(ideal.size(), most_columns)) return Minors{};
  std::multimap<Degree, Row> by_degree;
  const std::vector<Degree> own = degrees(ring, ideal);
  for (std::size_t j = 0; j < ideal.size(); ++j) by_degree.emplace(own[j], ideal[j]);

  // The degree of the minor of the last columns, as these are taken in.
  const std::vector<Degree> divisors = degrees(ring, wider);
  Degree highest = -std::accumulate(divisors.begin(), divisors.end(), Degree{0});
  Rows members;
  std::vector<Degree> taken;
  for (const auto& [next, row] : by_degree) {
    highest += next - (taken.size() < order ? 0 : taken[taken.size() - order]);
    if (taken.size() + 1 == order && highest > least) return std::nullopt;
    if (taken.size() == most_columns || highest > most) break;
    taken.push_back(next);
    members.push_back(row);
  }
  const Context::Silence silence(engine.context);
  const double limit = engine.context.work() + budget;
  TaggedDivision division(engine, ring, wider, degree(ring, members), limit);
  const std::vector<Rows> matrix = division.cofactors(members);
  if (matrix.front().size() < order) return Minors{};
  Minors minors{maximal_minors(engine, ring, matrix, limit), matrix.front().size() == ideal.size()};
  for (std::size_t j = 0; j < ideal.size() && minors.look_general; ++j) {
    Rows column;
    for (const Rows& row : matrix) column.push_back(row[j]);
    minors.look_general = division.cofactors(column).front().size() < order;
  }
  return minors;
}

}  // namespace saturation
