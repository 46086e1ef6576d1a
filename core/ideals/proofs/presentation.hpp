#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// The quotient by an ideal H as a module over K[x], where x is the last variable. A monomial is its stem
/// times a power of x. The stems that no lead divides generate the module, and each of them that a power of x
/// makes reducible is the stem of one relation's lead.
class Presentation {
 public:
  /// From a minimal basis of H. It needs a reverse lexicographic ordering, and few relations, as in generic
  /// coordinates. Saturating H's forms of highest degree by x then adds a space of finite dimension.
  static std::optional<Presentation> of(Engine& engine, const Ring& ring, const Polynomials& basis);

  /// True only if no polynomial in x is a zero divisor modulo H.
  [[nodiscard]] bool is_torsion_free() const;

  /// For H of dimension zero, true only if H and `by` generate the unit ideal. If it is false, they nearly
  /// never do.
  [[nodiscard]] bool is_spanned_by(const Polynomials& by) const;

 private:
  Presentation(Engine& engine, const Ring& ring, const Polynomials& basis)
      : engine_(engine), ring_(ring), basis_(ring, basis) {}

  Engine& engine_;
  const Ring& ring_;
  Basis basis_;
  Polynomials relations_;  ///< By descending lead, with reduced tails.
};

}  // namespace saturation::core
