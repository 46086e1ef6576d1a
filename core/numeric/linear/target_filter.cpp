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
  // Few entries of a reducer lie just after its lead, so threads can take a band of neighbouring pivots.
  constexpr Index least_band = 384;
  constexpr Index bands = 256;  // Then a few hundredths of the entries lie in their own band.
  const Index band =
      algebra.context.threads() == 1 ? matrix.pivots : std::max(least_band, matrix.pivots / bands);
  for (Index end = matrix.pivots; end > 0; end -= std::min(band, end))
    solve_band(algebra.context, end - std::min(band, end), end);
}

/// The sums of the reducers' entries beyond the band do not depend on each other.
void TargetFilter::solve_band(Context& context, Index begin, Index end) {
  constexpr std::size_t rows_per_thread = 64;
  struct Part {
    Element far_value;
    Index near_end;
  };
  std::vector<Part> parts(context.threads() > 1 ? end - begin : 0);
  const auto ahead_of = [&](Index pivot) {
    constexpr Index ahead = 8;  // Neighbouring pivots have their panels far apart.
    const Tail& soon = matrix_.reducer_of_pivot[pivot - std::min(pivot, ahead)];
    __builtin_prefetch(soon.columns + soon.start);
    __builtin_prefetch(soon.columns + soon.start + 16);
    __builtin_prefetch(&operands_[soon.operand]);
    return matrix_.reducer_of_pivot[pivot];
  };
  context.parallel_ranges(parts.size(), rows_per_thread, [&](std::size_t first, std::size_t last) {
    context.check_interrupt();
    for (std::size_t i = last; i-- > first;) {
      Tail tail = ahead_of(begin + i);
      parts[i].near_end = tail.start;
      for (Index j = tail.start; j < tail.end && (tail.columns[j] < end || tail.columns[j] >= matrix_.pivots);
           ++j)
        parts[i].near_end = tail.columns[j] < end ? j + 1 : parts[i].near_end;
      tail.start = parts[i].near_end;
      parts[i].far_value = value_of(tail);
    }
  });
  for (Index pivot = end; pivot-- > begin;) {
    Tail tail = matrix_.reducer_of_pivot[pivot];
    Element value = 0;
    if (parts.empty()) {
      context.check_interrupt();
      ahead_of(pivot);
    } else {
      tail.end = parts[pivot - begin].near_end;
      value = parts[pivot - begin].far_value;
    }
    values_[pivot] = field_.negate(tail.start < tail.end ? field_.add(value, value_of(tail)) : value);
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
