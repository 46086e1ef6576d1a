#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// Changes of order for the ideal of all h that send some polynomials into I: with the polynomial 1 this is
/// FGLM, with the generators of J it is the paper's colon variant.
class Annihilator {
 public:
  /// `basis` is a minimal Groebner basis of I, for a degree ordering unless I is zero-dimensional.
  Annihilator(Engine& engine, const Ring& ring, const Rows& basis, const Rows& polynomials);

  /// Thrown once the annihilator is shown not to be zero-dimensional.
  struct PositiveDimension {};

  /// By Sparse-FGLM, the reduced lexicographic basis of the annihilator's saturation by `divisors`, if there
  /// are any; nothing if the annihilator does not seem to be in shape position.
  std::optional<Rows> in_shape_position(const Rows& divisors);

  /// The reduced lexicographic basis of an annihilator of this degree, from the Hermite form of the relations
  /// between `monomials`, which lack the last variable and descend. Nothing unless they include all that the
  /// basis has.
  std::optional<Rows> by_hermite_form(const Ring& lexicographic, const MonomialList& monomials,
                                      std::size_t degree);

  /// By the general FGLM, the reduced basis for `target` of the annihilator's polynomials in these variables.
  Rows in_general(const Ring& target, const std::vector<Index>& variables);
  Rows in_general(const Ring& target);

 private:
  [[nodiscard]] Rows multiples(const MonomialList& monomials) const;
  [[nodiscard]] Rows start_rows(const Rows& divisors) const;
  void admit(const Word* lead);
  void admit(const Rows& rows);

  Engine& engine_;
  const Ring& ring_;
  Reducers basis_;
  Rows vector_;
  Degree bound_ = 0;
};

}  // namespace saturation
