#include "numeric/linear/dense_echelon.hpp"

#include <deque>
#include <numeric>

#include "numeric/linear/lanes.hpp"
#include "numeric/linear/reduction.hpp"
#include "numeric/linear/sparse_lu.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

using Vector = std::vector<Element>;

void add_multiple(const Field& field, Vector& target, Element factor, const Vector& source) {
  for (std::size_t j = 0; j < target.size(); ++j)
    target[j] = field.add(target[j], field.multiply(factor, source[j]));
}

/// Gauss-Jordan elimination, one entry at a time. Returns whether the row was independent.
bool insert(const Field& field, std::map<Index, Vector>& form, Vector row) {
  for (const auto& [pivot, other] : form) add_multiple(field, row, field.negate(row[pivot]), other);
  const Index pivot = std::ranges::find_if(row, [](Element value) { return value != 0; }) - row.begin();
  if (pivot == row.size()) return false;
  Vector monic(row.size());
  add_multiple(field, monic, field.inverse(row[pivot]), row);
  for (auto& entry : form) add_multiple(field, entry.second, field.negate(entry.second[pivot]), monic);
  form[pivot] = monic;
  return true;
}

/// Rows whose first entries lie close together or far apart.
std::vector<Vector> spanning_rows(const Field& field, Random& random, Index width, std::size_t most) {
  const std::size_t spread = 1 + random.below(random.below(2) == 0 ? width : 1 + width / 20);
  const std::size_t sparsity = 1 + random.below(2) * random.below(30);
  std::vector<Vector> rows(1 + random.below(most), Vector(width));
  for (Vector& row : rows) {
    for (std::size_t j = random.below(spread); j < width; j += 1 + random.below(sparsity))
      row[j] = field.random(random);
  }
  return rows;
}

TEST(Threads, GiveTheEchelonFormOfScalarArithmetic) {
  Random random = seeded();
  for (int round = 0; round < rounds(60); ++round) {
    const Options options = on_threads(1 + random.below(3));
    Context context(options);
    Algebra algebra(context, select_kernels(), random_characteristic(random));
    const Field& field = algebra.field;
    const bool is_long = round % 4 == 0;  // Enough rows for several groups.
    const bool is_wide = round % 4 == 1;  // Enough columns to leave most to idle threads.
    const Index width = (is_wide ? 800 : 1) + random.below(is_long ? 500 : 1200);
    const std::vector<Vector> span = spanning_rows(field, random, width, is_long || is_wide ? 600 : 70);
    DenseEchelon form(algebra, width);
    std::map<Index, Vector> wanted;
    for (int batch = 0; batch < (is_long ? 12 : is_wide ? 5 : 2); ++batch) {
      std::vector<Index> independent;
      Index position = 0;
      for (Element* const target : form.incoming(random.below(70))) {
        Vector row(width);
        for (std::size_t terms = (is_wide ? 1 : 0) + random.below(4); terms > 0; --terms)
          add_multiple(field, row, field.random(random), span[random.below(span.size())]);
        std::ranges::copy(row, target);
        if (insert(field, wanted, row)) independent.push_back(position);
        ++position;
      }
      ASSERT_EQ(form.absorb(), independent) << "modulo " << field.prime();
    }
    const ReducedRows rows = std::move(form).finish();
    std::map<Index, Vector> found;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Vector row(rows.dense[i], rows.dense[i] + width);
      ASSERT_EQ(std::count(row.begin(), row.begin() + rows.pivots[i] + 1, 0), rows.pivots[i] + 1);
      row[rows.pivots[i]] = 1;
      found[rows.pivots[i]] = row;
    }
    ASSERT_EQ(found, wanted) << "modulo " << field.prime();
  }
}

// The rows that bring something new come in runs, thinly spread or alone, and one may be the very last.
TEST(Threads, CombinationsSpanAllTargets) {
  Random random = seeded();
  for (int round = 0; round < rounds(150); ++round) {
    Options options;
    options.threads = 1 + random.below(3);
    options.seed = random.next();
    Context context(options);
    Algebra algebra(context, select_kernels(), random_characteristic(random));
    const Field& field = algebra.field;
    Matrix matrix;
    matrix.columns = 64 + random.below(250);
    matrix.targets = 1 + random.below(900);
    matrix.panels.push_back({0, 0, matrix.columns, matrix.allocate_columns(matrix.columns)});
    std::iota(matrix.panels[0].columns, matrix.panels[0].columns + matrix.columns, 0);
    Coefficients values(0, matrix.targets, matrix.columns);
    for (Index target = 0, run_end = 0, spacing = 1; target < matrix.targets; ++target) {
      if (target == run_end) {
        run_end += 1 + random.below(200);
        spacing = 1 << 3 * random.below(5);
      }
      Element* const row = values.row(target);
      if (random.below(spacing) == 0 || (target + 1 == matrix.targets && round % 2 == 0)) {
        std::generate_n(row, matrix.columns, [&] { return field.random(random); });
      } else if (target > 0) {
        std::copy_n(values.row(random.below(target)), matrix.columns, row);
      }
      matrix.sources.push_back({0, target, 0, no_index, target});
    }
    matrix.index_rows();
    const ReducedRows wanted = echelon_form(algebra, matrix, {&values}, {.exact = true});
    EchelonRequest request{.rank_guess = random.below(2) * random.below(100)};
    if (random.below(3) == 0) request.rank_bound = wanted.size();
    const ReducedRows found = echelon_form(algebra, matrix, {&values}, request);
    ASSERT_EQ(found.pivots, wanted.pivots) << "round " << round << " modulo " << field.prime();
    for (std::size_t i = 0; i < found.size(); ++i)
      ASSERT_TRUE(std::equal(found.dense[i], found.dense[i] + found.width, wanted.dense[i]))
          << "round " << round;
  }
}

/// Blocks of dense reducers and one of targets, each on a random part of the columns.
Matrix random_panels(const Field& field, Random& random, std::deque<Coefficients>& values,
                     std::vector<Index>& places) {
  Matrix matrix;
  matrix.pivots = 300 + random.below(900);
  matrix.columns = matrix.pivots + 1 + random.below(900);
  matrix.targets = 1 + random.below(random.below(2) == 0 ? lane_step : 100);
  std::vector<Index> order;
  // Often all free columns that are left come before the last pivots, and fill zones of their own.
  const Index gap = random.below(2 * matrix.pivots);
  for (Index pivot = 0, next = matrix.pivots; pivot < matrix.pivots || next < matrix.columns;) {
    const bool is_free =
        pivot == matrix.pivots || (next < matrix.columns && (pivot == gap || random.below(4) == 0));
    order.push_back(is_free ? next++ : pivot++);
  }
  places.resize(matrix.columns);
  for (Index place = 0; place < matrix.columns; ++place) places[order[place]] = place;
  const auto add_panel = [&](Index first_pivot, Index rows) {
    std::vector<Index> columns;
    for (const Index column : std::span(order).subspan(places[first_pivot - 1] + 1)) {
      if (random.below(8) != 0) columns.push_back(column);
    }
    const Index width = columns.size();
    const Index panel = matrix.panels.size();
    std::ranges::copy(
        columns, matrix.panels.emplace_back(Panel{panel, 0, width, matrix.allocate_columns(width)}).columns);
    std::generate_n(values.emplace_back(panel, rows, width).row(0), rows * width,
                    [&] { return random.below(4) == 0 ? field.largest() : field.random(random); });
    return panel;
  };
  for (Index first = 0, rows = 0; first < matrix.pivots; first += rows) {
    rows = std::min<Index>(1 + random.below(1 << random.below(9)), matrix.pivots - first);
    const Index panel = add_panel(first + rows, rows);
    for (Index row = 0; row < rows; ++row) matrix.reducers.push_back({panel, row, 0, first + row, no_index});
  }
  const Index panel = add_panel(1, matrix.targets);
  for (Index target = 0; target < matrix.targets; ++target)
    matrix.sources.push_back({panel, target, 0, target % 2 == 0 ? 0 : no_index, target});
  matrix.index_rows();
  return matrix;
}

TEST(Threads, ThatShareABatchGiveTheRemaindersOfOne) {
  Random random = seeded();
  int shared = 0;
  int shared_side_by_side = 0;
  for (int round = 0; round < rounds(24); ++round) {
    const Field field(random_characteristic(random));
    std::deque<Coefficients> values;
    std::vector<Index> places;
    Matrix matrix = random_panels(field, random, values, places);
    Operands operands;
    for (const Coefficients& block : values) operands.push_back(&block);
    Options options;
    options.seed = random.next();
    const auto reduced = [&](unsigned threads) {
      options.threads = threads;
      Context context(options);
      Algebra algebra(context, select_kernels(), field.prime());
      matrix.zones = Zones(context, matrix, places);
      const Deal deal = deal_for(threads, matrix, matrix.targets);
      shared += deal.zones > 1 && deal.slots == 1 ? 1 : 0;
      shared_side_by_side += deal.zones > 1 && deal.slots > 1 ? 1 : 0;
      std::vector<bool> used;
      std::vector<Vector> rows;
      const auto keep = [&](const ReducedRows& part) {
        for (const Element* const row : part.dense) rows.emplace_back(row, row + part.width);
      };
      keep(densified(remainders(algebra, matrix, operands, &used)));
      keep(random_remainders(algebra, matrix, operands, lane_step));
      return std::pair(rows, used);
    };
    ASSERT_EQ(reduced(2 + random.below(15)), reduced(1)) << "round " << round << " modulo " << field.prime();
  }
  EXPECT_GT(shared, 0);
  EXPECT_GT(shared_side_by_side, 0);
}

TEST(SparseLU, FindsTheRelationsOfScalarArithmetic) {
  Random random = seeded();
  const Options options;
  Context context(options);
  for (int round = 0; round < rounds(60); ++round) {
    Algebra algebra(context, select_kernels(), random_characteristic(random));
    const Field& field = algebra.field;
    const Index width = 1 + random.below(300);
    const std::vector<Vector> span = spanning_rows(field, random, width, 70);
    SparseLU decomposition(algebra, width);
    std::map<Index, Vector> form;
    std::vector<Vector> rows;
    std::vector<bool> is_independent;
    for (std::size_t batches = 1 + random.below(8); batches > 0; --batches) {
      std::vector<SparseRow> batch(random.below(most_lanes + 1));
      for (SparseRow& entries : batch) {
        Vector& row = rows.emplace_back(width);
        for (std::size_t terms = random.below(4); terms > 0; --terms)
          add_multiple(field, row, field.random(random), span[random.below(span.size())]);
        for (Index column = 0; column < width; ++column) {
          if (row[column] != 0) entries.push_back({column, row[column]});
        }
        is_independent.push_back(insert(field, form, row));
      }
      decomposition.absorb(batch);
    }
    std::vector<Index> kept;
    for (Index row = 0; row < rows.size(); ++row) {
      ASSERT_EQ(decomposition.is_independent(row), is_independent[row]) << "round " << round;
      if (is_independent[row] || random.below(4) != 0) kept.push_back(row);
    }
    const ReducedRows relations = decomposition.relations(kept);
    ASSERT_EQ(relations.size(), kept.size() - form.size());
    for (std::size_t i = 0; i < relations.size(); ++i) {
      Vector sum = rows[kept.rbegin()[relations.pivots[i]]];
      relations.for_each_entry(i, [&](Index column, Element value) {
        EXPECT_TRUE(is_independent[kept.rbegin()[column]]);
        add_multiple(field, sum, value, rows[kept.rbegin()[column]]);
      });
      ASSERT_EQ(sum, Vector(width)) << "round " << round;
    }
  }
}

}  // namespace
}  // namespace saturation::core::testing
