#pragma once

#include <array>
#include "monomials/monomials.hpp"

namespace saturation::core {

/// For each variable and each of its levels, a bit for each generator of a monomial ideal: whether its
/// exponent stays within that level. The divisors of a monomial are among the generators that all its levels
/// admit.
class DivisorIndex {
 public:
  /// A search takes one operation for each variable, and a scan of masks one for each generator.
  static constexpr std::size_t most_variables = 64;
  static constexpr std::size_t least_generators = 96;
  static bool suits(const Monomials& monomials, const MonomialList& generators) {
    return monomials.variables() <= most_variables && generators.size() >= least_generators;
  }

  DivisorIndex(const Monomials& monomials, const MonomialList& generators);
  /// The first of the same generators that divides the monomial, or `no_index`.
  [[nodiscard]] Index find(const MonomialList& generators, const Word* monomial) const;

 private:
  /// The bits of so many generators are tested at once.
  static constexpr std::size_t group_words = 4;
  using Group = std::array<Word, group_words>;
  struct Levels {
    Index variable;
    Exponent largest;
    unsigned step_log;  ///< Large exponents share levels.
    std::size_t first;  ///< The number of the lowest level among those of all variables.
  };

  Monomials monomials_;
  std::vector<Levels> variables_;
  std::size_t levels_ = 0;
  std::vector<Group> admitted_;  ///< For each group of generators, for each level.
};

}  // namespace saturation::core
