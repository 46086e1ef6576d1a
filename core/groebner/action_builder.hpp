#pragma once

#include "engine/engine.hpp"
#include "groebner/pairs.hpp"

namespace saturation::core {

/// The monomials that some variables reach from the start vectors, with the normal forms that this takes.
class ActionBuilder {
 public:
  /// The start vectors are normal forms. Monomials above the degree `bound` are not multiplied, and those
  /// above `early_bound` by the last of the variables alone.
  ActionBuilder(Engine& engine, const Ring& ring, const Basis& basis, const Polynomials& start_rows,
                Index components, const std::vector<Index>& variables, Degree bound,
                Degree early_bound = no_degree);

  [[nodiscard]] const ActionLayout& layout() const { return layout_; }
  [[nodiscard]] std::unique_ptr<Operators> operators() const;

  /// By position.
  [[nodiscard]] MonomialList monomials() const { return select(found_.monomials(), order_); }
  /// The largest of the monomials.
  [[nodiscard]] const Word* lead(const BeyondBound& beyond) const;

  /// Records the step whose task turns the action into `result`.
  Polynomials store(Task task, const Rows& result, const MonomialList& monomials);

 private:
  void close(const Basis& basis, const std::vector<Index>& variables, Degree bound, Degree early_bound);
  void insert_supports(std::span<const Polynomial> rows);
  void put_torsion_first(const Basis& basis, Index variable);

  Engine& engine_;
  const Ring& ring_;
  MonomialTable found_;
  Polynomials forms_;
  std::vector<std::vector<Index>>
      shifts_;  ///< For each variable and monomial, the product if it is on the staircase.
  std::vector<std::vector<Index>> dense_;  ///< Otherwise the number of its normal form.
  std::vector<Index> order_;               ///< The monomials by their final position.
  ActionLayout layout_;
  std::optional<MacaulayMatrix> matrix_;
};

}  // namespace saturation::core
