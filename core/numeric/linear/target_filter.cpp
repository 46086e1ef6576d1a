#include "numeric/linear/target_filter.hpp"

#include <array>

#include "call/relay.hpp"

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
    : field_(algebra.field), matrix_(matrix), operands_(operands), values_(matrix.columns, matrix.arena) {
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
  if (algebra.context.pool().can_help() && matrix.pivots_ascend_in_panels) {
    solve_in_turns(algebra.context);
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

// Few entries of a reducer lie just after its lead. So each job sums up those whose values are known, for a
// band of neighbouring pivots, and adds the rest when its turn has come.
void TargetFilter::solve_in_turns(Context& context) {
  constexpr Index band = 128;  // Some microseconds, and their entries stay in the cache.
  const Index pivots = matrix_.pivots;
  Relay solved(context.pool());
  context.parallel_for(divide_up(pivots, band), [&](std::size_t turn, unsigned) {
    context.check_interrupt();
    if (turn >= context.threads()) solved.await(turn + 1 - context.threads());
    const Index known = pivots - band * solved.count();
    const Index end = pivots - band * turn;
    const Index count = std::min(end, band);
    std::array<Tail, band> near;
    std::array<Element, band> far_values;
    for (Index i = 0; i < count; ++i) {
      Tail far = near[i] = fetch(end - 1 - i);
      for (Index j = far.start; j < far.end && (far.columns[j] < known || far.columns[j] >= pivots); ++j)
        far.start = far.columns[j] < known ? j + 1 : far.start;
      near[i].end = far.start;
      far_values[i] = value_of(far);
    }
    solved.await(turn);
    for (Index i = 0; i < count; ++i) {
      const bool is_all_far = near[i].start == near[i].end;
      values_[end - 1 - i] =
          field_.negate(is_all_far ? far_values[i] : field_.add(far_values[i], value_of(near[i])));
    }
    solved.raise(turn + 1);
  });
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
