#pragma once

#include "engine/engine.hpp"
#include "groebner/action_builder.hpp"

namespace saturation::core {

/// Changes of order for the ideal of all h that send some polynomials into I: with the polynomial 1 this is
/// FGLM, with the generators of J it is the paper's colon variant.
class Annihilator {
 public:
  /// `basis` is a minimal Groebner basis of I, for a degree ordering unless I is zero-dimensional.
  Annihilator(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomials& polynomials);

  /// Thrown once the annihilator is shown not to be zero-dimensional.
  struct PositiveDimension {};

  /// By Sparse-FGLM, the reduced lexicographic basis of the annihilator's saturation by `divisors`, if there
  /// are any; nothing if the annihilator does not seem to be in shape position.
  std::optional<Polynomials> in_shape_position(const Polynomials& divisors) {
    return by_sequence(divisors, 0);
  }
  /// The same without divisors for an annihilator of this degree. Outside shape position, the same sequence
  /// gives the basis if its start vectors are enough for `by_hermite_form`.
  std::optional<Polynomials> by_one_sequence(std::size_t degree) { return by_sequence({}, degree); }

  /// The reduced lexicographic basis of an annihilator of this degree, from the Hermite form of the relations
  /// between `monomials`, which lack the last variable and descend. Nothing unless they include all that the
  /// basis has.
  std::optional<Polynomials> by_hermite_form(const MonomialList& monomials, std::size_t degree);

  /// By the general FGLM, the reduced basis for `target` of the annihilator's polynomials in these variables.
  Polynomials in_general(const Ring& target, const std::vector<Index>& variables);
  Polynomials in_general(const Ring& target);
  /// The same, or nothing if the multiples of the polynomials do not stay sparse.
  std::optional<Polynomials> on_sparse_rows(const Ring& target);

 private:
  /// By the general FGLM, which may decline if it is to stay on sparse rows.
  std::optional<Polynomials> by_walk(const Ring& target, const std::vector<Index>& variables,
                                     bool only_on_sparse_rows);
  [[nodiscard]] std::vector<Index> all_variables() const;
  /// The basis, if the relations between the descending monomials are one.
  std::optional<Polynomials> stored_hermite_form(ActionBuilder& builder, const Rows& relations,
                                                 const MonomialList& monomials, Index degree,
                                                 std::vector<Index> order);

  [[nodiscard]] Polynomials multiples(const MonomialList& monomials) const;
  [[nodiscard]] MonomialList start_monomials(std::size_t divisors) const;
  [[nodiscard]] Polynomials start_rows(const MonomialList& monomials, const Polynomials& divisors) const;
  std::optional<Polynomials> by_sequence(const Polynomials& divisors, std::size_t degree);
  void admit(const Word* lead);
  void admit(const Polynomials& rows);

  Engine& engine_;
  const Ring& ring_;
  Basis basis_;
  Polynomials vector_;
  Degree bound_ = 0;
};

}  // namespace saturation::core
