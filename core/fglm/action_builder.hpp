#pragma once

#include "f4/engine.hpp"
#include "f4/pairs.hpp"
#include "fglm/action.hpp"

namespace saturation {

/// The monomials that some variables reach from the start vectors, with the normal forms that this takes.
class ActionBuilder {
 public:
  /// The start vectors are normal forms. Monomials above the degree `bound` are not multiplied, and those
  /// above `early_bound` by the last of the variables alone.
  ActionBuilder(Engine& engine, const Ring& ring, const Reducers& basis, const Rows& start_rows,
                Index components, const std::vector<Index>& variables, Degree bound,
                Degree early_bound = no_degree);

  [[nodiscard]] const ActionLayout& layout() const { return layout_; }
  [[nodiscard]] Action action() const;

  /// The largest monomial of a vector that is not zero.
  [[nodiscard]] const Word* lead(const std::vector<Element>& vector) const;

  /// Records the step that turns the action into `result`. Its parameters are the layout and `more`.
  Rows store(Step::Kind kind, const std::vector<Index>& more, const ReducedRows& result,
             const MonomialList& monomials) &&;

 private:
  void close(const Reducers& basis, const std::vector<Index>& variables, Degree bound, Degree early_bound);
  void insert_supports(std::span<const Row> rows);
  void put_torsion_first(const Reducers& basis, Index variable);

  Engine& engine_;
  const Ring& ring_;
  MonomialTable found_;
  Rows forms_;
  std::vector<std::vector<Index>>
      shifts_;  ///< For each variable and monomial, the product if it is on the staircase.
  std::vector<std::vector<Index>> dense_;  ///< Otherwise the number of its normal form.
  std::vector<Index> order_;               ///< The monomials by their final position.
  ActionLayout layout_;
  std::optional<MacaulayMatrix> matrix_;
};

}  // namespace saturation
