#include "numeric/linear/target_filter.hpp"

#include <array>
#include <numeric>

#include "call/relay.hpp"

namespace SATURATION_MODEL {
namespace {

constexpr std::size_t forms = TargetFilter::forms;
using Values = std::array<Element, forms>;

template <class Update = FormUpdateOf<Element>>
void subtract_forms(const Algebra& algebra, const Update& update) {
  const Field& field = algebra.field;
  if constexpr (forms > 1) {
    algebra.kernels.subtract_forms(field, update);
  } else {
    Accumulator sum = 0;
    for (std::size_t j = 0; j < update.count; sum = field.fold(sum)) {
      for (const std::size_t stop = std::min(update.count, j + field.products_per_fold()); j < stop; ++j)
        sum = field.add_product(sum, update.coefficients[j], update.forms[update.columns[j]]);
    }
    *update.target = field.add(*update.target, field.negate(field.reduce(sum)));
  }
}

/// The reduced echelon form of some targets' values.
class ValueSpan {
 public:
  explicit ValueSpan(const Algebra& algebra) : algebra_(algebra) {
    std::iota(numbers_.begin(), numbers_.end(), 0);
  }

  /// Whether they were independent of those before.
  bool insert(Values values) {
    subtract_forms(algebra_, {values.data(), rows_.data(), numbers_.data(), values.data(), forms});
    std::size_t place = 0;
    while (place < forms && values[place] == 0) ++place;
    if (place == forms) return false;
    const Element factor = algebra_.field.inverse(values[place]);
    for (Element& value : values) value = algebra_.field.multiply(value, factor);
    for (Element* row = rows_.data(); row < rows_.data() + rows_.size(); row += forms)
      subtract_forms(algebra_, {row, values.data(), numbers_.data(), row + place, 1});
    std::ranges::copy(values, &rows_[place * forms]);
    return true;
  }

 private:
  const Algebra& algebra_;
  std::array<Element, forms * forms> rows_{};  ///< By pivot, and zero where there is none.
  std::array<Index, forms> numbers_{};
};

}  // namespace

double TargetFilter::cost(const Matrix& matrix, const SparseEchelon& form) {
  constexpr double per_entry = 0.4;  // A scalar product only reads.
  constexpr double per_column = 10;
  return per_entry * (matrix.entries + form.entries()) + per_column * matrix.columns;
}

TargetFilter::TargetFilter(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                           const SparseEchelon& form)
    : algebra_(algebra),
      matrix_(matrix),
      operands_(operands),
      values_(matrix.columns * forms, matrix.arena, Contents::unset) {
  algebra.context.charge(Cost::sparse_entry, cost(matrix, form));
  algebra.context.tally(forms * static_cast<std::uint64_t>(matrix.entries + form.entries()));
  draw_free_values(form);
  if (algebra.context.pool().can_help() && matrix.is_ordered) {
    solve_in_turns();
    return;
  }
  for (Index pivot = matrix.pivots; pivot-- > 0;) {
    algebra.context.check_interrupt();
    std::fill_n(values_at(pivot), forms, 0);
    subtract(fetch(pivot), values_at(pivot));
  }
}

void TargetFilter::draw_free_values(const SparseEchelon& form) {
  const std::uint64_t seed = algebra_.context.random().next();
  Element* const free = values_.data() + matrix_.pivots * forms;
  algebra_.context.parallel_ranges(
      matrix_.free_columns(), light_grain / forms, [&](std::size_t begin, std::size_t end) {
        for (std::size_t column = begin; column < end; ++column) {
          Random random(Random(seed + column).next());
          std::generate_n(free + column * forms, forms, [&] { return algebra_.field.random(random); });
        }
      });
  // Threads sum up the entries of the form's rows outside its pivots. Few are left to be taken in turn.
  std::vector<Index> pivots;
  for (Index column = matrix_.free_columns(); column-- > 0;) {
    if (form.tail_of(column) != nullptr) pivots.push_back(column);
  }
  struct Entries {
    std::vector<Index> columns;
    std::vector<Element> coefficients;
  };
  const auto subtract_from = [&](Index pivot, const Entries& entries) {
    subtract_forms(algebra_, {free + pivot * forms, free, entries.columns.data(), entries.coefficients.data(),
                              entries.columns.size()});
  };
  std::vector<Entries> at_pivots(pivots.size());
  const std::size_t grain = light_grain * pivots.size() / static_cast<std::size_t>(form.entries() + 1);
  algebra_.context.parallel_ranges(pivots.size(), grain, [&](std::size_t begin, std::size_t end) {
    Entries others;
    for (std::size_t i = begin; i < end; ++i) {
      others.columns.clear();
      others.coefficients.clear();
      for (const auto& [column, value] : *form.tail_of(pivots[i])) {
        Entries& entries = form.tail_of(column) != nullptr ? at_pivots[i] : others;
        entries.columns.push_back(column);
        entries.coefficients.push_back(value);
      }
      std::fill_n(free + pivots[i] * forms, forms, 0);
      subtract_from(pivots[i], others);
    }
  });
  for (std::size_t i = 0; i < pivots.size(); ++i) subtract_from(pivots[i], at_pivots[i]);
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
// band of neighbouring pivots, and adds the rest when its turn has come. Bands differ much in their work, so
// there are more jobs than threads.
void TargetFilter::solve_in_turns() {
  constexpr Index band = 128;            // Some microseconds, and their entries stay in the cache.
  constexpr std::size_t spare_jobs = 2;  // Each further one leaves more entries for the turns.
  Context& context = algebra_.context;
  const Index pivots = matrix_.pivots;
  const std::size_t bands = divide_up(pivots, band);
  const std::size_t jobs = std::min<std::size_t>(bands, context.threads() + spare_jobs);
  struct Job {
    std::size_t turn = 0;
    std::vector<Tail> near;
  };
  std::vector<Job> states(jobs);
  Relay solved(context.pool());
  const Relay* const relay = &solved;
  run_resumable(context.pool(), jobs, {&relay, 1}, [&](std::size_t index) -> std::optional<std::size_t> {
    context.check_interrupt();
    auto& [turn, near] = states[index];
    if (near.empty()) {
      turn = index;
    } else {
      Index pivot = pivots - band * turn;
      for (const Tail& tail : near) subtract(tail, values_at(--pivot));
      solved.raise(turn + 1);
      if ((turn += jobs) >= bands) return std::nullopt;
    }
    const Index known = pivots - band * solved.count();
    const Index end = pivots - band * turn;
    near.resize(std::min(end, band));
    std::fill(values_at(end - near.size()), values_at(end), 0);
    for (Index pivot = end; Tail & tail : near) {
      Tail far = tail = fetch(--pivot);
      for (Index j = far.start; j < far.end && (far.columns[j] < known || far.columns[j] >= pivots); ++j)
        far.start = far.columns[j] < known ? j + 1 : far.start;
      tail.end = far.start;
      subtract(far, values_at(pivot));
    }
    return turn;
  });
}

/// Takes the values of the forms on the tail from the target.
void TargetFilter::subtract(const Tail& tail, Element* target) const {
  if (tail.start == tail.end) return;
  subtract_forms(algebra_,
                 {target, values_.data(), tail.columns + tail.start,
                  values_of(*operands_[tail.operand], tail.row) + tail.start, tail.end - tail.start});
}

TargetFilter::Selection TargetFilter::select(std::span<const Index> targets) const {
  constexpr std::size_t targets_per_thread = 64;
  const Element one = 1;
  std::vector<Values> negated(targets.size());
  algebra_.context.parallel_ranges(
      targets.size(), targets_per_thread, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          for (const MatrixRow& source : matrix_.sources_of(targets[i])) {
            subtract(matrix_.tail_of(source), negated[i].data());
            if (source.lead != no_index)
              subtract_forms(algebra_, {negated[i].data(), values_.data(), &source.lead, &one, 1});
          }
        }
      });
  Selection selection;
  std::vector<Index> others;
  ValueSpan span(algebra_);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    if (negated[i] == Values{}) continue;
    if (selection.targets.size() == forms) {
      others.push_back(targets[i]);
    } else if (span.insert(negated[i])) {
      selection.targets.push_back(targets[i]);
    }
  }
  selection.rank = selection.targets.size();
  selection.targets.insert(selection.targets.end(), others.begin(), others.end());
  return selection;
}

}  // namespace SATURATION_MODEL
