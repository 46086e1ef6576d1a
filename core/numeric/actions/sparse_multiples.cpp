#include "numeric/actions/sparse_multiples.hpp"

namespace SATURATION_MODEL {

SparseMultiples::SparseMultiples(Algebra& algebra, const Action& action, double allowance)
    : algebra_(algebra),
      action_(action),
      allowance_(allowance),
      start_(algebra.context.work()),
      sums_(action.layout().size),
      forms_(action.forms().size()),
      decomposition_(algebra, action.layout().size) {
  multiples_.push_back(form(0));
}

const SparseRow& SparseMultiples::form(Index number) {
  std::optional<SparseRow>& row = forms_[number];
  if (row) return *row;
  SparseRow& entries = row.emplace();
  action_.forms().for_each_entry(number, [&](Index column, Element value) {
    entries.push_back({column, value});
  });
  return entries;
}

void SparseMultiples::append(Index parent, Index variable) {
  const ActionLayout& layout = action_.layout();
  const Field field = algebra_.field;
  std::size_t operations = layout.size;
  for (const auto [monomial, factor] : multiples_[parent]) {
    const Index image = layout.images[variable][monomial];
    if (image == no_index) {
      std::vector<Index> support;
      for (const Entry entry : multiples_[parent]) support.push_back(entry.column);
      throw BeyondBound{std::move(support)};
    }
    if (image < layout.size) {
      sums_[image] += factor;
      continue;
    }
    const SparseRow& row = form(image - layout.size);
    for (const auto [column, value] : row)
      sums_[column] = field.fold(sums_[column] + Accumulator{factor} * value);
    operations += row.size();
  }
  SparseRow& product = multiples_.emplace_back();
  for (Index column = 0; column < layout.size; ++column) {
    if (sums_[column] == 0) continue;
    if (const Element value = field.reduce(std::exchange(sums_[column], 0)); value != 0)
      product.push_back({column, value});
  }
  algebra_.context.charge(Cost::copy, operations / 2);
  if (multiples_.size() == decomposition_.size() + largest_batch) decompose();
  // The multiples of full rows stay full, so they would only use up what the first ones have saved. Near the
  // end that is still better than starting again.
  if (action_.is_full(multiples_[parent].size()) && price(Cost::copy, operations / 2) > allowance_ &&
      2 * multiples_.size() < layout.size && ++full_parents_ > largest_batch)
    throw FillsIn();
  if (algebra_.context.work() - start_ > allowance_ * static_cast<double>(multiples_.size() + largest_batch))
    throw FillsIn();
}

void SparseMultiples::decompose() {
  decomposition_.absorb(std::span(multiples_).subspan(decomposition_.size()));
}

std::vector<Index> SparseMultiples::independent(std::size_t first) {
  decompose();
  std::vector<Index> found;
  for (Index i = 0; first + i < multiples_.size(); ++i) {
    if (decomposition_.is_independent(first + i)) found.push_back(i);
  }
  return found;
}

ReducedRows SparseMultiples::relations(const std::vector<Index>& indices) {
  decompose();
  return decomposition_.relations(indices);
}

}  // namespace SATURATION_MODEL
