#include "fglm/summands.hpp"

#include <numeric>

namespace saturation {
namespace {

/// Packing and unpacking cost as much as some twenty rows of a product, so a summand must be well below the
/// whole.
constexpr double largest_part = 0.7;
constexpr std::size_t fewest_forms = 48;

/// Disjoint sets of columns.
class Classes {
 public:
  explicit Classes(Index count) : parents_(count), sizes_(count, 1) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  Index root(Index column) {
    while (parents_[column] != column) column = parents_[column] = parents_[parents_[column]];
    return column;
  }

  /// Returns the size of the joint class.
  Index join(Index first, Index second) {
    first = root(first);
    second = root(second);
    if (first == second) return sizes_[first];
    if (sizes_[first] < sizes_[second]) std::swap(first, second);
    parents_[second] = first;
    return sizes_[first] += sizes_[second];
  }

 private:
  std::vector<Index> parents_;
  std::vector<Index> sizes_;
};

std::size_t count_below(const std::vector<Index>& ascending, Index bound) {
  return std::ranges::lower_bound(ascending, bound) - ascending.begin();
}

}  // namespace

std::vector<Summand> summands_of(Algebra& algebra, std::span<const Index> monomials,
                                 std::span<const Element* const> forms, Index width) {
  if (forms.size() < fewest_forms) return {};
  Classes classes(width);
  std::vector<Index> firsts(forms.size(), no_index);
  for (std::size_t i = 0; i < forms.size(); ++i) {
    algebra.context.charge(2.0 * width);
    for (Index column = 0; column < width; ++column) {
      if (forms[i][column] == 0) continue;
      firsts[i] = std::min(firsts[i], column);
      if (classes.join(firsts[i], column) > largest_part * width) return {};
    }
  }

  std::vector<Summand> summands;
  std::vector<Index> summand_of_root(width, no_index);
  std::vector<std::vector<const Element*>> members;
  for (std::size_t i = 0; i < forms.size(); ++i) {
    if (firsts[i] == no_index) continue;
    Index& number = summand_of_root[classes.root(firsts[i])];
    if (number == no_index) {
      number = summands.size();
      summands.emplace_back();
      members.emplace_back();
    }
    summands[number].monomials.push_back(monomials[i]);
    members[number].push_back(forms[i]);
  }
  for (Index column = 0; column < width; ++column) {
    if (const Index number = summand_of_root[classes.root(column)]; number != no_index)
      summands[number].columns.push_back(column);
  }
  for (std::size_t number = 0; number < summands.size(); ++number) {
    Summand& summand = summands[number];
    summand.forms = zero_rows(members[number].size(), summand.columns.size(), algebra.context.arena());
    for (std::size_t i = 0; i < summand.forms.size(); ++i)
      std::ranges::transform(summand.columns, summand.forms.dense[i],
                             [&](Index column) { return members[number][i][column]; });
  }
  return summands;
}

void Summand::add_products(Algebra& algebra, std::span<Element* const> rows,
                           std::span<Element* const> products, Index width) const {
  const std::span<const Index> used(monomials.data(), count_below(monomials, width));
  std::vector<std::size_t> involved;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (std::ranges::any_of(used, [&](Index monomial) { return rows[i][monomial] != 0; }))
      involved.push_back(i);
  }
  if (involved.empty()) return;
  const ReducedRows left = zero_rows(involved.size(), used.size());
  const ReducedRows sums = zero_rows(involved.size(), count_below(columns, width));
  for (std::size_t i = 0; i < involved.size(); ++i) {
    for (std::size_t k = 0; k < used.size(); ++k) left.dense[i][k] = rows[involved[i]][used[k]];
    for (std::size_t j = 0; j < sums.width; ++j) sums.dense[i][j] = products[involved[i]][columns[j]];
  }
  algebra.add_product({sums.dense.data(), left.dense.data(), forms.dense.data(), involved.size(), used.size(),
                       0, sums.width});
  for (std::size_t i = 0; i < involved.size(); ++i) {
    for (std::size_t j = 0; j < sums.width; ++j) products[involved[i]][columns[j]] = sums.dense[i][j];
  }
}

}  // namespace saturation
