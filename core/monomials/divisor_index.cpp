#include "monomials/divisor_index.hpp"

#include "call/rounding.hpp"

namespace saturation::core {

DivisorIndex::DivisorIndex(const Monomials& monomials, const MonomialList& generators)
    : monomials_(monomials) {
  constexpr unsigned level_bits = 5;  // More levels would not stay in the cache.
  monomials.for_each_exponent(monomials.lcm(generators).data(), [&](std::size_t variable, Exponent largest) {
    const unsigned step_log = std::bit_width(largest >> level_bits);
    variables_.push_back({static_cast<Index>(variable), largest, step_log, levels_});
    levels_ += (largest >> step_log) + 1;
  });
  admitted_.resize(divide_up(generators.size(), 64 * group_words) * levels_);
  for (std::size_t i = 0; i < generators.size(); ++i) {
    Group* const group = admitted_.data() + i / (64 * group_words) * levels_;
    for (const Levels& own : variables_)
      group[own.first + (monomials.exponent(generators[i], own.variable) >> own.step_log)]
           [i / 64 % group_words] |= Word{1} << i % 64;
  }
  for (std::size_t group = 0; group < admitted_.size(); group += levels_) {
    for (const Levels& own : variables_) {
      for (std::size_t level = 0; level < own.largest >> own.step_log; ++level) {
        Group* const lower = &admitted_[group + own.first + level];
        for (std::size_t w = 0; w < group_words; ++w) lower[1][w] |= lower[0][w];
      }
    }
  }
}

Index DivisorIndex::find(const MonomialList& generators, const Word* monomial) const {
  if (variables_.empty()) return 0;
  std::array<Index, most_variables> levels;
  const std::size_t count = variables_.size();
  for (std::size_t i = 0; i < count; ++i) {
    const Levels& own = variables_[i];
    levels[i] =
        own.first + (std::min(monomials_.exponent(monomial, own.variable), own.largest) >> own.step_log);
  }
  for (std::size_t group = 0, first = 0; group < admitted_.size();
       group += levels_, first += 64 * group_words) {
    Group bits = admitted_[group + levels[0]];
    for (std::size_t i = 1; i < count; ++i) {
      for (std::size_t w = 0; w < group_words; ++w) bits[w] &= admitted_[group + levels[i]][w];
    }
    for (std::size_t w = 0; w < group_words; ++w) {
      for (Word rest = bits[w]; rest != 0; rest &= rest - 1) {
        const Index index = first + 64 * w + std::countr_zero(rest);
        if (monomials_.divides(generators[index], monomial)) return index;
      }
    }
  }
  return no_index;
}

}  // namespace saturation::core
