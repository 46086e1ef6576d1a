#include "fglm/matrix_generator.hpp"

#include "holds_on.hpp"
#include "seeds.hpp"

namespace saturation::testing {
namespace {

ReducedRows random_matrix(const Field& field, Random& random, std::size_t height, std::size_t width) {
  ReducedRows matrix = zero_rows(height, width);
  for (Element* const row : matrix.dense) std::generate_n(row, width, [&] { return field.random(random); });
  return matrix;
}

ReducedRows times(const Field& field, const ReducedRows& left, const ReducedRows& right) {
  ReducedRows product = zero_rows(left.size(), right.width);
  for (std::size_t i = 0; i < left.size(); ++i) {
    for (std::size_t k = 0; k < right.size(); ++k) {
      for (std::size_t j = 0; j < right.width; ++j)
        product.dense[i][j] =
            field.add(product.dense[i][j], field.multiply(left.dense[i][k], right.dense[k][j]));
    }
  }
  return product;
}

// Over tiny fields the forms often miss a part of the space, and recurrences often seem to hold too early.
TEST(MatrixGenerator, ForcedRecurrencesAreTrue) {
  Random random = seeded();
  const Options options;
  Context context(options);
  int forced = 0;
  for (int round = 0; round < rounds(600); ++round) {
    Algebra algebra(context, select_kernels(),
                    round % 2 == 0 ? 2 + random.below(2) : random_characteristic(random));
    const Field& field = algebra.field;
    const std::size_t dimension = 1 + random.below(10);
    const ReducedRows matrix = random_matrix(field, random, dimension, dimension);
    const ReducedRows forms = random_matrix(field, random, dimension, 1 + random.below(4));
    std::vector<ReducedRows> powers;
    powers.push_back(random_matrix(field, random, 1 + random.below(4), dimension));
    MatrixGenerator generator(algebra, powers.front().size(), forms.width);
    while (powers.size() <= 2 * dimension + 2) {
      generator.add_term(times(field, powers.back(), forms));
      powers.push_back(times(field, powers.back(), matrix));
      if (!generator.is_forced_by(dimension)) continue;
      for (const Recurrence& recurrence : generator.recurrences())
        ASSERT_TRUE(holds_on(field, recurrence, std::span(powers).first(recurrence.length + 1)))
            << "round " << round;
    }
    forced += generator.is_forced_by(dimension) ? 1 : 0;
  }
  EXPECT_GT(forced, rounds(300));
}

}  // namespace
}  // namespace saturation::testing
