#pragma once

#include "numeric/linear/algebra.hpp"
#include "numeric/linear/reduced_rows.hpp"

namespace SATURATION_MODEL {

/// The linear relations between vectors, each given as `components` consecutive rows: their left kernel.
class Relations {
 public:
  Relations(Algebra& algebra, const ReducedRows& rows, std::size_t components);

  /// The vectors that are combinations of later ones, in increasing order.
  [[nodiscard]] std::vector<Index> dependent() const;

  /// For some dependent vectors, in increasing order, the relation that has its pivot there and involves no
  /// other dependent vector.
  [[nodiscard]] ReducedRows relations(const std::vector<Index>& vectors) const;

 private:
  const Field& field_;
  Index count_;
  ReducedRows transposed_;  ///< The echelon form of the transpose, with the last vector as its first column.
};

}  // namespace SATURATION_MODEL
