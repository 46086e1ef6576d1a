#include "poly/divisors.hpp"

#include <numeric>

namespace saturation {

DivisibilityMasks::DivisibilityMasks(const Monomials& monomials, const Word* largest)
    : monomials_(monomials), scales_(monomials.variables()) {
  const std::size_t used = monomials.count_variables(largest);
  unsigned position = 0;
  std::size_t left = used;
  monomials.for_each_exponent(largest, [&](std::size_t variable, Exponent exponent) {
    const unsigned share =
        used > 64 ? 1 : std::min<unsigned>((64 - position) / std::max<std::size_t>(left--, 1), 32);
    const unsigned thresholds = std::min(share, exponent);
    // Small exponents are the most frequent, so the thresholds need only reach half of the range.
    scales_[variable] = {
        static_cast<std::uint8_t>(position % 64), static_cast<std::uint8_t>(thresholds),
        static_cast<std::uint8_t>(std::bit_width((exponent - 1) / std::max(2 * thresholds, 1U)))};
    position += thresholds;
  });
}

Divisors::Divisors(const Monomials& monomials, const Kernels& kernels, MonomialList generators)
    : monomials_(monomials),
      find_disjoint_(kernels.find_disjoint),
      generators_(std::move(generators)),
      mask_of_(monomials, monomials.lcm(generators_).data()),
      masks_(generators_.size()) {
  for (std::size_t i = 0; i < masks_.size(); ++i) masks_[i] = mask_of_(generators_[i]);
  // Scanning this many masks takes some microseconds, as a search in the tree does.
  constexpr std::size_t least_for_tree = 16384;
  if (generators_.size() >= least_for_tree) tree_.emplace(monomials, generators_);
}

std::vector<Index> minimal_generators(Context& context, const Monomials& monomials,
                                      const MonomialList& generators) {
  // A proper divisor has smaller words, so it comes first in their lexicographic order.
  std::vector<Index> order(generators.size());
  std::iota(order.begin(), order.end(), 0);
  const std::size_t words = monomials.words();
  context.charge(static_cast<double>(order.size() * (8 * std::bit_width(order.size()) + words)));
  std::ranges::sort(order, [&](Index left, Index right) {
    const auto [first, second] = std::mismatch(generators[left], generators[left] + words, generators[right]);
    return first == generators[left] + words ? left < right : *first < *second;
  });
  std::vector<Index> minimal;
  // Most lists have few minimal generators, and scanning those is fastest. The others get a tree.
  constexpr std::size_t most_scanned = 400;
  std::optional<DivisorTree> tree;
  for (const Index index : order) {
    if (!tree && minimal.size() == most_scanned && order.size() > 2 * most_scanned)
      tree.emplace(monomials, generators);
    context.charge(tree ? 1000 : static_cast<double>(minimal.size() * (words + 3)) / 4);
    const auto divides = [&](Index kept) { return monomials.divides(generators[kept], generators[index]); };
    const bool is_multiple = tree ? divides(minimal.back()) || tree->find(generators[index], true) != no_index
                                  : std::any_of(minimal.rbegin(), minimal.rend(), divides);
    if (!is_multiple) minimal.push_back(index);
  }
  std::ranges::sort(minimal);
  return minimal;
}

MonomialList select(const MonomialList& list, const std::vector<Index>& indices) {
  MonomialList selected(list.words(), indices.size());
  for (std::size_t i = 0; i < indices.size(); ++i) std::copy_n(list[indices[i]], list.words(), selected[i]);
  return selected;
}

}  // namespace saturation
