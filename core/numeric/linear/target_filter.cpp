#include "numeric/linear/target_filter.hpp"

namespace SATURATION_MODEL {

double TargetFilter::cost(const Matrix& matrix, const SparseEchelon& form) {
  constexpr double per_entry = 0.4;  // A scalar product only reads.
  constexpr double per_column = 6;
  return per_entry * (matrix.entries + form.entries()) + per_column * matrix.columns;
}

TargetFilter::TargetFilter(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                           const SparseEchelon& form)
    : field_(algebra.field), matrix_(matrix), operands_(operands), values_(matrix.columns) {
  algebra.context.charge(Cost::sparse_entry, cost(matrix, form));
  Element* const free = values_.data() + matrix.pivots;
  for (Index column = matrix.free_columns(); column-- > 0;) {
    const SparseRow* const tail = form.tail_of(column);
    if (tail == nullptr) {
      free[column] = field_.random(algebra.context.random());
      continue;
    }
    Accumulator sum = 0;
    for (const Entry& entry : *tail)
      sum = field_.fold(field_.add_product(sum, entry.value, free[entry.column]));
    free[column] = field_.negate(field_.reduce(sum));
  }
  for (Index pivot = matrix.pivots; pivot-- > 0;) {
    algebra.context.check_interrupt();
    // The reducers lie by panel, so each of these four places is far from the last.
    constexpr Index ahead = 4;
    if (pivot >= 3 * ahead) {
      __builtin_prefetch(&matrix.reducers[matrix.reducer_of_pivot[pivot - 3 * ahead]]);
      __builtin_prefetch(&matrix.panels[matrix.reducers[matrix.reducer_of_pivot[pivot - 2 * ahead]].panel]);
      const MatrixRow& soon = matrix.reducers[matrix.reducer_of_pivot[pivot - ahead]];
      __builtin_prefetch(matrix.panels[soon.panel].columns + soon.start);
      __builtin_prefetch(values_of(*operands[matrix.panels[soon.panel].operand], soon.row) + soon.start);
    }
    values_[pivot] = field_.negate(value_of_tail(matrix.reducers[matrix.reducer_of_pivot[pivot]]));
  }
}

Element TargetFilter::value_of_tail(const MatrixRow& row) const {
  const Panel& panel = matrix_.panels[row.panel];
  const Element* const coefficients = values_of(*operands_[panel.operand], row.row);
  Accumulator sum = 0;
  for (std::size_t j = row.start; j < panel.end; sum = field_.fold(sum)) {
    for (const std::size_t stop = std::min<std::size_t>(panel.end, j + field_.products_per_fold()); j < stop;
         ++j)
      sum = field_.add_product(sum, coefficients[j], values_[panel.columns[j]]);
  }
  return field_.reduce(sum);
}

bool TargetFilter::admits(Index target) const {
  Element sum = 0;
  for (const MatrixRow& source : matrix_.sources_of(target))
    sum = field_.add(field_.add(sum, value_of_tail(source)),
                     source.lead == no_index ? 0 : values_[source.lead]);
  return sum != 0;
}

}  // namespace SATURATION_MODEL
