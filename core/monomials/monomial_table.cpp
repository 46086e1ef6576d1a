#include "monomials/monomial_table.hpp"

#include <array>
#include "saturation/error.hpp"

namespace saturation::core {

std::size_t MonomialTable::slot_of(const Word* monomial) const {
  const std::size_t words = monomials_.words();
  for (std::size_t slot = first_slot(hash(monomial, words));; slot = (slot + 1) & (slots_.size() - 1)) {
    if (slots_[slot] == no_index) return slot;
    const Word* const other = monomials_[slots_[slot]];
    Word difference = 0;
    for (std::size_t i = 0; i < words; ++i) difference |= other[i] ^ monomial[i];
    if (difference == 0) return slot;
  }
}

void MonomialTable::reserve(std::size_t count) {
  if (count >= (1U << 30)) {
    throw Error(Error::Kind::limit,
                "a matrix needs more than 2^30 monomials; try another method or ordering");
  }
  if (has_room_for(count)) return;
  shift_ = 64 - std::bit_width(slots_for(count)) - (count < (1U << 12) ? 1 : 0);
  slots_.assign(std::size_t{1} << (64 - shift_), no_index);
  monomials_.reserve(slots_.size() / 3 + 1);
  for (Index index = 0; index < size(); ++index) {
    std::size_t slot = first_slot(hash(monomials_[index], monomials_.words()));
    while (slots_[slot] != no_index) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = index;
  }
}

Index MonomialTable::add(const Word* monomial, std::size_t slot) {
  if (!has_room_for(size())) {
    reserve(size());
    slot = slot_of(monomial);
  }
  const Index index = size();
  slots_[slot] = index;
  monomials_.push_back(monomial);
  return index;
}

template <std::size_t Words>
std::size_t MonomialTable::find_products(const Word* multiplier, const Word* factors, std::size_t count,
                                         Index* numbers) const {
  const std::size_t words = Words != 0 ? Words : monomials_.words();
  const Word base = hash(multiplier, words);
  const Word* const stored = monomials_[0];
  const Index* const slots = slots_.data();
  const std::size_t last_slot = slots_.size() - 1;
  std::size_t missing = 0;
  // In a table that has outgrown the cache, the first slots and their monomials are fetched for a whole
  // stretch, before any branch depends on them.
  constexpr std::size_t stretch = 64;
  const bool is_large = slots_.size() > (1U << 17);
  std::array<Index, stretch> first_slots;
  for (std::size_t begin = 0; begin < count; begin += stretch, numbers += stretch) {
    const std::size_t length = std::min(stretch, count - begin);
    for (std::size_t i = 0; i < length; ++i)
      first_slots[i] = first_slot(base + hash(factors + i * words, words));
    for (std::size_t i = 0; is_large && i < length; ++i)
      __builtin_prefetch(stored + std::min<std::size_t>(slots[first_slots[i]], size()) * words);
    for (std::size_t i = 0; i < length; ++i, factors += words) {
      for (std::size_t slot = first_slots[i];; slot = (slot + 1) & last_slot) {
        const Index index = numbers[i] = slots[slot];
        if (index == no_index) {
          ++missing;
          break;
        }
        Word difference = 0;
        for (std::size_t w = 0; w < words; ++w)
          difference |= stored[index * words + w] ^ (factors[w] + multiplier[w]);
        if (difference == 0) break;
      }
    }
  }
  return missing;
}

std::size_t MonomialTable::find_products(const Word* multiplier, const MonomialList& factors,
                                         std::size_t begin, std::size_t end, Index* numbers) const {
  switch (monomials_.words()) {
    case 1:
      return find_products<1>(multiplier, factors[begin], end - begin, numbers + begin);
    case 2:
      return find_products<2>(multiplier, factors[begin], end - begin, numbers + begin);
    case 3:
      return find_products<3>(multiplier, factors[begin], end - begin, numbers + begin);
    default:
      return find_products<0>(multiplier, factors[begin], end - begin, numbers + begin);
  }
}

}  // namespace saturation::core
