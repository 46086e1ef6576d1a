#include "numeric/linear/target_filter.hpp"

namespace SATURATION_MODEL {
namespace {

/// The value of a linear form on the entries [begin, end) of a row.
template <class EntryAt>
Element dot(const Field& field, std::size_t begin, std::size_t end, const Element* form,
            const EntryAt& entry_at) {
  Accumulator sum = 0;
  for (std::size_t j = begin; j < end; sum = field.fold(sum)) {
    for (const std::size_t stop = std::min<std::size_t>(end, j + field.products_per_fold()); j < stop; ++j) {
      const Entry entry = entry_at(j);
      sum = field.add_product(sum, entry.value, form[entry.column]);
    }
  }
  return field.reduce(sum);
}

}  // namespace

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
    free[column] =
        field_.negate(dot(field_, 0, tail->size(), free, [&](std::size_t j) { return (*tail)[j]; }));
  }
  if (algebra.context.threads() > 1 && matrix.has_descending_panels) {
    solve_in_bands(algebra.context);
    return;
  }
  for (Index pivot = matrix.pivots; pivot-- > 0;) {
    algebra.context.check_interrupt();
    values_[pivot] = field_.negate(value_of(fetch(pivot)));
  }
}

/// The tail of a pivot, in a loop that goes on with those before it.
Tail TargetFilter::fetch(Index pivot) const {
  constexpr Index ahead = 8;  // Neighbouring pivots have their panels far apart.
  const Tail& soon = matrix_.reducer_of_pivot[pivot - std::min(pivot, ahead)];
  __builtin_prefetch(soon.columns + soon.start);
  __builtin_prefetch(soon.columns + soon.start + 16);
  __builtin_prefetch(&operands_[soon.operand]);
  return matrix_.reducer_of_pivot[pivot];
}

// Few entries of a reducer lie just after its lead. So threads sum up those beyond a band of neighbouring
// pivots, and one adds the rest.
void TargetFilter::solve_in_bands(Context& context) {
  constexpr Index bands = 256;           // Then a few hundredths of the entries lie in their own band.
  constexpr Index rows_per_thread = 64;  // Some microseconds.
  struct Part {
    Tail near;
    Element far_value;
  };
  std::vector<Part> parts(std::max(6 * rows_per_thread, matrix_.pivots / bands));
  for (Index end = matrix_.pivots, count = 0; end > 0; end -= count) {
    count = std::min<Index>(end, parts.size());
    context.parallel_ranges(count, rows_per_thread, [&](std::size_t first, std::size_t last) {
      context.check_interrupt();
      for (std::size_t i = first; i < last; ++i) {
        Tail far = parts[i].near = fetch(end - 1 - i);
        for (Index j = far.start; j < far.end && (far.columns[j] < end || far.columns[j] >= matrix_.pivots);
             ++j)
          far.start = far.columns[j] < end ? j + 1 : far.start;
        parts[i].near.end = far.start;
        parts[i].far_value = value_of(far);
      }
    });
    for (Index i = 0; i < count; ++i) {
      const auto& [near, value] = parts[i];
      values_[end - 1 - i] = field_.negate(near.start < near.end ? field_.add(value, value_of(near)) : value);
    }
  }
}

Element TargetFilter::value_of(const Tail& tail) const {
  const Element* const coefficients = values_of(*operands_[tail.operand], tail.row);
  return dot(field_, tail.start, tail.end, values_.data(), [&](std::size_t j) {
    return Entry{tail.columns[j], coefficients[j]};
  });
}

bool TargetFilter::admits(Index target) const {
  Element sum = 0;
  for (const MatrixRow& source : matrix_.sources_of(target))
    sum = field_.add(field_.add(sum, value_of(matrix_.tail_of(source))),
                     source.lead == no_index ? 0 : values_[source.lead]);
  return sum != 0;
}

}  // namespace SATURATION_MODEL
