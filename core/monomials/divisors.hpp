#pragma once

#include <optional>

#include "call/context.hpp"
#include "monomials/divisor_index.hpp"

namespace saturation::core {

/// Maps a monomial to 64 bits, each saying that one exponent reaches one threshold. The mask of a divisor is
/// a subset of the mask of its multiple, and the mask of an lcm is the union.
class DivisibilityMasks {
 public:
  /// Spreads the thresholds over the exponents up to those of `largest`.
  DivisibilityMasks(const Monomials& monomials, const Word* largest);

  Word operator()(const Word* monomial) const {
    Word mask = 0;
    monomials_.for_each_exponent(monomial, [&](std::size_t variable, Exponent exponent) {
      const Scale scale = scales_[variable];
      const Exponent reached = std::min<Exponent>(((exponent - 1) >> scale.step_log) + 1, scale.thresholds);
      mask |= ((Word{1} << reached) - 1) << scale.position;
    });
    return mask;
  }

 private:
  struct Scale {
    std::uint8_t position;
    std::uint8_t thresholds;
    std::uint8_t step_log;
  };
  Monomials monomials_;
  std::vector<Scale> scales_;
};

/// The first index in [begin, end) whose mask has none of the given bits, or `end`.
std::size_t find_disjoint(const Word* masks, std::size_t begin, std::size_t end, Word bits);

/// The generators of a monomial ideal, prepared for the search of divisors.
class Divisors {
 public:
  Divisors(const Monomials& monomials, MonomialList generators);

  [[nodiscard]] const MonomialList& generators() const { return generators_; }

  /// The first generator that divides the monomial, or `no_index`.
  [[nodiscard]] Index find(const Word* monomial) const {
    if (index_) return index_->find(generators_, monomial);
    const Word absent = ~mask_of_(monomial);
    for (std::size_t i = 0; (i = find_disjoint(masks_.data(), i, masks_.size(), absent)) < masks_.size();
         ++i) {
      if (monomials_.divides(generators_[i], monomial)) return i;
    }
    return no_index;
  }
  [[nodiscard]] bool contains(const Word* monomial) const { return find(monomial) != no_index; }

 private:
  Monomials monomials_;
  MonomialList generators_;
  DivisibilityMasks mask_of_;
  std::vector<Word> masks_;
  std::optional<DivisorIndex> index_;
};

/// The indices, in increasing order, of the minimal generators; of equal monomials the first stays.
std::vector<Index> minimal_generators(Context& context, const Monomials& monomials,
                                      const MonomialList& generators);

MonomialList select(const MonomialList& list, const std::vector<Index>& indices);

inline MonomialList minimalised(Context& context, const Monomials& monomials,
                                const MonomialList& generators) {
  return select(generators, minimal_generators(context, monomials, generators));
}

}  // namespace saturation::core
