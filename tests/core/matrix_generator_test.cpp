#include "numeric/actions/matrix_generator.hpp"

#include "holds_on.hpp"
#include "seeds.hpp"

namespace saturation::core::testing {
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

// Over a large field, random forms see all that the vectors generate.
TEST(MatrixGenerator, RecurrencesOfALongSequenceAreTrue) {
  Random random = seeded();
  const Options options;
  Context context(options);
  for (int round = 0; round < rounds(600); ++round) {
    Algebra algebra(context, select_kernels(), 2147483647);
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
    }
    ASSERT_LE(total_length(generator.recurrences()), dimension);
    for (const Recurrence& recurrence : generator.recurrences())
      ASSERT_TRUE(holds_on(field, recurrence, std::span(powers).first(recurrence.length + 1)))
          << "round " << round;
  }
}

}  // namespace
}  // namespace saturation::core::testing
