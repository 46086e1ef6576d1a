#include "poly/monomial_table.hpp"

#include "saturation/saturation.hpp"

namespace saturation {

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

Index MonomialTable::add(const Word* monomial) {
  // A collision costs a mispredicted branch, so small tables stay nearly empty.
  const std::size_t slots_per_monomial = size() < (1U << 15) ? 8 : 3;
  if (slots_per_monomial * size() >= slots_.size()) {
    if (size() >= (1U << 30)) {
      throw Error(Error::Kind::limit,
                  "a matrix needs more than 2^30 monomials; try another method or ordering");
    }
    shift_ -= size() < (1U << 12) ? 2 : 1;
    slots_.assign(std::size_t{1} << (64 - shift_), no_index);
    for (Index index = 0; index < size(); ++index) slots_[slot_of(monomials_[index])] = index;
  }
  const Index index = size();
  slots_[slot_of(monomial)] = index;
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
  for (std::size_t i = 0; i < count; ++i, factors += words) {
    for (std::size_t slot = first_slot(base + hash(factors, words));; slot = (slot + 1) & last_slot) {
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

}  // namespace saturation
