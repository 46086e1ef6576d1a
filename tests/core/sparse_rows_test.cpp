#include <deque>
#include <numeric>
#include <set>

#include "numeric/linear/dense_echelon.hpp"
#include "numeric/linear/lanes.hpp"
#include "numeric/linear/reduction.hpp"
#include "numeric/linear/target_filter.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

/// Short rows that fill in more or less. Each target is a sum of a few of `distinct` rows, which come into
/// use evenly, or at the start and the very end.
struct ShortRows {
  ShortRows(const Field& field, Random& random, Index distinct) {
    matrix.pivots = random.below(1500);
    matrix.columns = matrix.pivots + 1 + random.below(600);
    matrix.targets = 1 + random.below(random.below(4) == 0 ? 20 : 500);
    matrix.is_ordered = random.below(4) != 0;
    const std::size_t reach = 2 << random.below(10);
    const std::size_t length = 1 + random.below(20);
    for (Index pivot = 0; pivot < matrix.pivots; ++pivot)
      matrix.reducers.push_back({add_panel(field, random, pivot + 1, reach, length), 0, 0, pivot, no_index});
    std::vector<MatrixRow> rows;
    while (rows.size() < distinct) {
      const Index first = random.below(matrix.columns);
      rows.push_back({add_panel(field, random, first + 1, matrix.columns, length), 0, 0,
                      random.below(2) == 0 ? first : no_index, 0});
    }
    const bool is_even = random.below(2) == 0;
    for (Index target = 0; target < matrix.targets; ++target) {
      const bool is_last = target + 1 == matrix.targets;
      const Index usable = is_even ? distinct * target / matrix.targets : distinct - 1;
      for (std::size_t terms = 1 + random.below(3); terms > 0; --terms)
        matrix.sources.emplace_back(rows[is_last ? distinct - 1 : random.below(usable)]).target = target;
    }
    matrix.index_rows();
  }

  Index add_panel(const Field& field, Random& random, Index first, std::size_t reach, std::size_t length) {
    std::set<Index> chosen;
    for (std::size_t i = random.below(2 * length); i > 0 && first < matrix.columns; --i) {
      const std::size_t room = matrix.columns - first;
      chosen.insert(first + random.below(i % 4 == 0 ? room : std::min(reach, room)));
    }
    const Index panel = matrix.panels.size();
    const Index width = chosen.size();
    Index* const columns =
        matrix.panels.emplace_back(Panel{panel, 0, width, matrix.allocate_columns(width)}).columns;
    std::ranges::copy(chosen, columns);
    if (!matrix.is_ordered) std::reverse(columns, columns + width);
    std::generate_n(values.emplace_back(panel, 1, width).row(0), width, [&] { return field.random(random); });
    operands.push_back(&values.back());
    return panel;
  }

  Matrix matrix;
  std::deque<Coefficients> values;
  Operands operands;
};

Options random_options(Random& random) {
  Options options;
  options.threads = 1 + random.below(2) * random.below(8);
  options.seed = random.next();
  return options;
}

/// The reduced echelon form by dense arithmetic alone, and the first targets that span it.
std::pair<ReducedRows, std::vector<Index>> dense_span(Algebra& algebra, const ShortRows& rows) {
  DenseEchelon form(algebra, rows.matrix.free_columns());
  reduce_targets(algebra, rows.matrix, rows.operands, 0, form.incoming(rows.matrix.targets), nullptr);
  std::vector<Index> spanning = form.absorb();
  return {std::move(form).finish(), std::move(spanning)};
}

TEST(Threads, FiltersNameTheFirstTargetsThatSpan) {
  Random random = seeded();
  for (int round = 0; round < rounds(60); ++round) {
    const Options options = random_options(random);
    Context context(options);
    Algebra algebra(context, select_kernels(), round % 2 == 0 ? 2147483647U : 1073741827U);
    const ShortRows rows(algebra.field, random, 1 + random.below(2 * TargetFilter::forms));
    std::vector<Index> targets(rows.matrix.targets);
    std::iota(targets.begin(), targets.end(), 0);
    const SparseEchelon form(algebra, rows.matrix.free_columns());
    auto [selected, rank] = TargetFilter(algebra, rows.matrix, rows.operands, form).select(targets);
    std::vector<Index> wanted = dense_span(algebra, rows).second;
    ASSERT_EQ(rank, std::min(wanted.size(), TargetFilter::forms)) << "round " << round;
    ASSERT_TRUE(std::ranges::includes(selected, wanted)) << "round " << round;
    if (rank == TargetFilter::forms) {
      selected.resize(rank);
      wanted.resize(rank);
    }
    ASSERT_EQ(selected, wanted) << "round " << round;
  }
}

TEST(Threads, SparseRowsSpanWhatDenseOnesDo) {
  Random random = seeded();
  for (int round = 0; round < rounds(200); ++round) {
    const Options options = random_options(random);
    Context context(options);
    Algebra algebra(context, select_kernels(), random_characteristic(random));
    const ShortRows rows(algebra.field, random, 1 + random.below(2 << random.below(8)));
    const ReducedRows wanted = dense_span(algebra, rows).first;
    EchelonRequest request{.rank_guess = random.below(2) * random.below(100), .exact = random.below(8) == 0};
    if (random.below(4) == 0) request.rank_bound = wanted.size();
    const ReducedRows form = echelon_form(algebra, rows.matrix, rows.operands, request);
    const ReducedRows found = densified(form);
    ASSERT_EQ(form.pivots, wanted.pivots) << "round " << round << " modulo " << algebra.field.prime();
    for (std::size_t i = 0; i < found.size(); ++i)
      ASSERT_TRUE(std::equal(found.dense[i], found.dense[i] + found.width, wanted.dense[i]))
          << "round " << round;
  }
}

}  // namespace
}  // namespace saturation::core::testing
