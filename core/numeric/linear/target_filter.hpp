#pragma once

#include "numeric/linear/sparse.hpp"

namespace SATURATION_MODEL {

/// Random linear forms on the columns that vanish on the reducers and on an echelon form of remainders.
/// Targets on which their values are independent bring as many new rows. Making the forms takes one pass over
/// the matrix, from the last row up, and spares the reduction of all targets that would give zero.
class TargetFilter {
 public:
  /// In a large field, each further form would cost as much as the first.
  static constexpr std::size_t forms = element_words == 1 ? forms_at_once : 1;

  TargetFilter(Algebra& algebra, const Matrix& matrix, const Operands& operands, const SparseEchelon& form);
  /// In operations of a sparse row.
  static double cost(const Matrix& matrix, const SparseEchelon& form);

  struct Selection {
    /// First come `rank` targets with independent values. If those are as many as the forms, the later ones
    /// on which some form does not vanish follow. Otherwise each spare form is a trial of the claim that no
    /// others are needed.
    std::vector<Index> targets;
    std::size_t rank = 0;
  };
  [[nodiscard]] Selection select(std::span<const Index> targets) const;

 private:
  void draw_free_values(const SparseEchelon& form);
  [[nodiscard]] Tail fetch(Index pivot) const;
  void solve_in_turns();
  void subtract(const Tail& tail, Element* target) const;
  [[nodiscard]] Element* values_at(std::size_t column) { return values_.data() + column * forms; }

  Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  Buffer<Element> values_;  ///< Of all forms, column by column.
};

}  // namespace SATURATION_MODEL
