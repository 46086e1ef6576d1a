#include "poly/divisor_tree.hpp"

#include <numeric>
#include <span>

namespace saturation {

DivisorTree::DivisorTree(const Monomials& monomials, const MonomialList& generators)
    : monomials_(monomials), sorted_(monomials.list()), common_(monomials.list()) {
  for (Index i = 0; i < generators.size(); ++i) items_.push_back({i, degree(generators[i])});
  if (!items_.empty()) build(generators, 0, items_.size());
  for (const Item& item : items_) sorted_.push_back(generators[item.index]);
}

std::uint64_t DivisorTree::degree(const Word* monomial) const {
  std::uint64_t sum = 0;
  monomials_.for_each_exponent(monomial, [&](std::size_t, Exponent exponent) { sum += exponent; });
  return sum;
}

void DivisorTree::build(const MonomialList& generators, Index begin, Index end) {
  // Testing so few monomials costs about as much as visiting two nodes.
  constexpr Index leaf_size = 12;
  const std::span<Item> items = std::span(items_).subspan(begin, end - begin);
  const Index node = nodes_.size();
  Item least = items.front();
  common_.push_back(generators[least.index]);
  for (const Item& item : items) {
    monomials_.gcd(common_[node], generators[item.index], common_[node]);
    least = {std::min(least.index, item.index), std::min(least.degree, item.degree)};
  }
  nodes_.push_back({begin, end, least, no_index});
  if (items.size() <= leaf_size) return;

  // The variable that most often exceeds the common divisor gives the upper half a larger one.
  std::vector<Index> counts(monomials_.variables());
  std::vector<Word> excess = monomials_.one();
  for (std::size_t i = 0; i < items.size(); i += 1 + items.size() / 32) {
    monomials_.divide(generators[items[i].index], common_[node], excess.data());
    monomials_.for_each_exponent(excess.data(), [&](std::size_t variable, Exponent) { ++counts[variable]; });
  }
  const std::size_t variable = std::ranges::max_element(counts) - counts.begin();
  const auto exponent = [&](const Item& item) {
    return monomials_.exponent(generators[item.index], variable);
  };
  const auto median = items.begin() + (end - begin) / 2;
  std::ranges::nth_element(items, median, {}, exponent);
  const Exponent threshold = std::max(exponent(*median), monomials_.exponent(common_[node], variable) + 1);
  const auto is_low = [&](const Item& item) { return exponent(item) < threshold; };
  Index middle = begin + (std::partition(items.begin(), items.end(), is_low) - items.begin());
  // A split this uneven would make the tree deep.
  if (std::min(middle - begin, end - middle) <= items.size() / 16) middle = std::midpoint(begin, end);
  build(generators, begin, middle);
  nodes_[node].right = nodes_.size();
  build(generators, middle, end);
}

void DivisorTree::search(Index node, const Word* monomial, std::uint64_t degree_below, Index& found) const {
  const Node& here = nodes_[node];
  if (here.least.index >= found || here.least.degree >= degree_below ||
      !monomials_.divides(common_[node], monomial))
    return;
  if (here.right != no_index) {
    search(node + 1, monomial, degree_below, found);
    return search(here.right, monomial, degree_below, found);
  }
  for (Index i = here.begin; i < here.end; ++i) {
    if (items_[i].index < found && items_[i].degree < degree_below &&
        monomials_.divides(sorted_[i], monomial))
      found = items_[i].index;
  }
}

Index DivisorTree::find(const Word* monomial, bool properly) const {
  Index found = no_index;
  if (!nodes_.empty()) search(0, monomial, degree(monomial) + (properly ? 0 : 1), found);
  return found;
}

}  // namespace saturation
