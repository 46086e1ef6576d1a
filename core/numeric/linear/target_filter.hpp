#pragma once

#include "numeric/linear/sparse.hpp"

namespace SATURATION_MODEL {

/// A random linear form on the columns that vanishes on the reducers and on an echelon form of remainders. A
/// target on which it does not vanish brings a new row. Making the form takes one pass over the matrix, from
/// the last row up, and spares the reduction of all targets that would give zero.
class TargetFilter {
 public:
  TargetFilter(Algebra& algebra, const Matrix& matrix, const Operands& operands, const SparseEchelon& form);
  /// In operations of a sparse row.
  static double cost(const Matrix& matrix, const SparseEchelon& form);

  [[nodiscard]] bool admits(Index target) const;

 private:
  [[nodiscard]] Tail fetch(Index pivot) const;
  void solve_in_turns(Context& context);
  [[nodiscard]] Element value_of(const Tail& tail) const;

  const Field& field_;
  const Matrix& matrix_;
  const Operands& operands_;
  LargeVector<Element> values_;
};

}  // namespace SATURATION_MODEL
