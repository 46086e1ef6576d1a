#include "monomials/divisors.hpp"

#include <cstring>
#include <numeric>

namespace saturation::core {

namespace {

[[gnu::always_inline]] inline std::size_t scan_masks(const Word* masks, std::size_t begin, std::size_t end,
                                                     Word bits) {
  using Four [[gnu::vector_size(4 * sizeof(Word))]] = std::int64_t;
  constexpr std::size_t stride = 16;  // Enough vectors to hide the cost of leaving them.
  for (; begin + stride <= end; begin += stride) {
    Four hits = {};
    for (std::size_t offset = 0; offset < stride; offset += 4) {
      Four some;
      std::memcpy(&some, masks + begin + offset, sizeof some);
      hits |= (some & static_cast<std::int64_t>(bits)) == 0;
    }
    if ((hits[0] | hits[1] | hits[2] | hits[3]) != 0) break;
  }
  while (begin < end && (masks[begin] & bits) != 0) ++begin;
  return begin;
}

#ifdef __x86_64__
[[gnu::target("avx2")]] std::size_t scan_with_avx2(const Word* masks, std::size_t begin, std::size_t end,
                                                   Word bits) {
  return scan_masks(masks, begin, end, bits);
}
#endif

}  // namespace

std::size_t find_disjoint(const Word* masks, std::size_t begin, std::size_t end, Word bits) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return scan_with_avx2(masks, begin, end, bits);
#endif
  return scan_masks(masks, begin, end, bits);
}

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

Divisors::Divisors(const Monomials& monomials, MonomialList generators)
    : monomials_(monomials),
      generators_(std::move(generators)),
      mask_of_(monomials, monomials.lcm(generators_).data()),
      masks_(DivisorIndex::suits(monomials, generators_) ? 0 : generators_.size()) {
  for (std::size_t i = 0; i < masks_.size(); ++i) masks_[i] = mask_of_(generators_[i]);
  if (DivisorIndex::suits(monomials, generators_)) index_.emplace(monomials, generators_);
}

std::vector<Index> minimal_generators(Context& context, const Monomials& monomials,
                                      const MonomialList& generators) {
  // A proper divisor has smaller words, so it comes first in their lexicographic order.
  std::vector<Index> order(generators.size());
  std::iota(order.begin(), order.end(), 0);
  const std::size_t words = monomials.words();
  context.charge(Cost::monomial_word, order.size() * (8 * std::bit_width(order.size()) + words));
  std::ranges::sort(order, [&](Index left, Index right) {
    const auto [first, second] = std::mismatch(generators[left], generators[left] + words, generators[right]);
    return first == generators[left] + words ? left < right : *first < *second;
  });
  std::vector<Index> minimal;
  // Most lists have few minimal generators, and scanning those is fastest. In the others, each is its own
  // first divisor.
  constexpr std::size_t most_scanned = 100;
  std::optional<Divisors> all;
  for (Index place = 0; place < order.size(); ++place) {
    if (!all && minimal.size() == most_scanned && order.size() > 2 * most_scanned)
      all.emplace(monomials, select(generators, order));
    context.charge(Cost::monomial_word, all ? 100 + place / 16 : minimal.size() * (words + 3) / 4);
    const Word* const monomial = generators[order[place]];
    const auto divides = [&](Index kept) { return monomials.divides(generators[kept], monomial); };
    if (all ? all->find(monomial) == place : std::none_of(minimal.rbegin(), minimal.rend(), divides))
      minimal.push_back(order[place]);
  }
  std::ranges::sort(minimal);
  return minimal;
}

MonomialList select(const MonomialList& list, const std::vector<Index>& indices) {
  MonomialList selected(list.words(), indices.size());
  for (std::size_t i = 0; i < indices.size(); ++i) std::copy_n(list[indices[i]], list.words(), selected[i]);
  return selected;
}

}  // namespace saturation::core
