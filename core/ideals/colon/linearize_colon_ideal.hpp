#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// The paper's LinearizeColonIdeal for J = <g1, ..., gs>: the polynomials h on the staircase for which every
/// h gi reduces to zero. The normal forms of the products are kept from one search to the next.
class LinearizeColonIdeal {
 public:
  LinearizeColonIdeal(Engine& engine, const Ring& ring, Polynomials by);

  /// The kernel of n rows costs this times n^3 on the meter: half a dense product of that size.
  static constexpr double kernel_cost = price(Cost::product, 0.5);

  /// An estimate of the work of a call, if reducing one row costs `row_cost`.
  [[nodiscard]] double cost(const MonomialList& staircase, double row_cost) const;

  /// The elements with minimal leads among those supported on `staircase`, which lists divisors first.
  Polynomials operator()(const Basis& basis, const MonomialList& staircase);

 private:
  void update_kept_forms(const Basis& basis, Degree bound);
  void add_missing_forms(const Basis& basis, const MonomialList& staircase);
  Polynomials kernel(const MonomialList& monomials);

  Engine& engine_;
  const Ring& ring_;
  Polynomials by_;
  MonomialTable multipliers_;
  Polynomials forms_;  ///< For each multiplier, the normal forms of its products with the generators.
};

}  // namespace saturation::core
