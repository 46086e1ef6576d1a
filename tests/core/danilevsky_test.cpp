#include "numeric/actions/danilevsky.hpp"

#include <numeric>

#include "holds_on.hpp"
#include "numeric/linear/dense_echelon.hpp"
#include "seeds.hpp"

namespace saturation::core::testing {
namespace {

/// Chains of random lengths, in a random order of the columns.
ActionLayout random_layout(Random& random, Index size, Index start_vectors, Index& forms) {
  ActionLayout layout{size, size, 1, start_vectors, std::vector<Index>(size), {std::vector<Index>(size)}};
  std::iota(layout.positions.begin(), layout.positions.end(), 0);
  std::vector<Index> order = layout.positions;
  for (Index i = 1; i < size; ++i) std::swap(order[i], order[random.below(i + 1)]);
  const std::uint64_t length = 1 + random.below(8);
  forms = start_vectors;
  for (Index i = 0; i < size; ++i)
    layout.images[0][order[i]] = i + 1 == size || random.below(length) == 0 ? size + forms++ : order[i + 1];
  return layout;
}

/// Zero rows, single entries and sparse rows force the pivots into the middle of chains.
ReducedRows random_forms(const Field& field, Random& random, Index count, Index size) {
  ReducedRows forms = zero_rows(count, size);
  const std::uint64_t spacing = random.below(2) == 0 ? 1 : 1 + random.below(size);
  for (Element* const row : forms.dense) {
    const std::uint64_t kind = random.below(8);
    if (kind == 0) row[random.below(size)] = 1;
    for (Index j = 0; kind > 1 && j < size; ++j)
      row[j] = random.below(spacing) == 0 ? field.random(random) : 0;
  }
  return forms;
}

TEST(Danilevsky, GivesTrueRecurrencesAsShortAsTheSpanAllows) {
  Random random = seeded();
  const Options options;
  Context context(options);
  int finished = 0;
  for (int round = 0; round < rounds(600); ++round) {
    Algebra algebra(context, select_kernels(),
                    round % 2 == 0 ? 2 + random.below(2) : random_characteristic(random));
    const Index size = 1 + random.below(round % 8 == 1 ? 90 : 20);
    const Index vectors = 1 + random.below(7);
    Index count = 0;
    const ActionLayout layout = random_layout(random, size, vectors, count);
    const Action action(algebra, layout, random_forms(algebra.field, random, count, size));
    const std::optional<RecurrentSequence> sequence = danilevsky(algebra, action);
    if (!sequence) continue;
    ++finished;

    std::vector<ReducedRows> powers;
    DenseEchelon span(algebra, size);
    for (std::size_t power = 0; power <= size; ++power) {
      const std::vector<Element*>& rows = powers.emplace_back(zero_rows(vectors, size)).dense;
      if (power > 0) action.multiply(0, powers[power - 1].dense, rows);
      const std::span<Element*> incoming = span.incoming(vectors);
      for (Index i = 0; i < vectors; ++i) {
        if (power == 0) std::copy_n(action.start_rows()[i], size, rows[i]);
        std::copy_n(rows[i], size, incoming[i]);
      }
      span.absorb();
    }
    ASSERT_EQ(total_length(sequence->recurrences), span.rank()) << "round " << round;
    ASSERT_EQ(sequence->terms.size(), longest(sequence->recurrences));
    for (const Recurrence& recurrence : sequence->recurrences) {
      ASSERT_TRUE(holds_on(algebra.field, recurrence, std::span(powers).first(recurrence.length + 1)))
          << "round " << round;
      ASSERT_TRUE(sequence->terms.empty() || holds_on(algebra.field, recurrence, sequence->terms))
          << "round " << round;
    }
  }
  EXPECT_GT(finished, rounds(500));
}

}  // namespace
}  // namespace saturation::core::testing
