#pragma once

#include "poly/monomials.hpp"

namespace saturation {

/// Finds divisors among many monomials without visiting each. Every node splits its monomials by one
/// exponent, and a search skips it unless their greatest common divisor divides the query.
class DivisorTree {
 public:
  DivisorTree(const Monomials& monomials, const MonomialList& generators);

  /// The least index of a generator that divides the monomial, or does so properly; `no_index` if none does.
  [[nodiscard]] Index find(const Word* monomial, bool properly = false) const;

 private:
  struct Item {
    Index index;
    std::uint64_t degree;
  };
  struct Node {
    Index begin;
    Index end;
    Item least;   ///< The least index and the least degree.
    Index right;  ///< The left child is the next node. A leaf has none.
  };

  void build(const MonomialList& generators, Index begin, Index end);
  void search(Index node, const Word* monomial, std::uint64_t degree_below, Index& found) const;
  [[nodiscard]] std::uint64_t degree(const Word* monomial) const;

  Monomials monomials_;
  std::vector<Item> items_;
  MonomialList sorted_;  ///< For each item.
  std::vector<Node> nodes_;
  MonomialList common_;  ///< For each node.
};

}  // namespace saturation
