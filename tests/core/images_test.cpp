// Replays in bundles give what single replays give.
#include "numeric/replay/images.hpp"

#include "api/conversion.hpp"
#include "groebner/f4.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

class Images : public ::testing::Test {
 protected:
  /// The trace of a reduced basis. Without `refine`, steps with more targets than rows stay out of bundles.
  Program traced(const Problem& problem, bool is_refined) {
    const Ring ring(8, Weights(problem.ring.variables, 1));
    const ExactPolynomials inputs = packed(context, ring, 0, problem.ideal);
    Program program;
    Engine engine(context, kernels, 1073741827, &program.trace);
    for (const Polynomial& row : groebner_basis(engine, ring, load(engine, inputs)))
      program.outputs.push_back(row.as_output());
    for (const ExactPolynomial& input : inputs)
      std::ranges::transform(input.integers, std::back_inserter(program.inputs.emplace_back()), to_plain);
    program.prune();
    Algebra algebra(context, kernels, 2147483647);
    EXPECT_TRUE(!is_refined || refine(algebra, program).values);
    return program;
  }

  double work_for(const Program& program, const std::vector<std::uint32_t>& primes) {
    double work = 0;
    compute_images(
        context, kernels, program, primes,
        [&](std::size_t, const Field& field) { return inputs_modulo(field, program); }, work);
    return work;
  }

  Options options = [] {
    Options alone = with_method(Method::automatic);
    alone.threads = 1;
    return alone;
  }();
  Context context{options};
  Kernels kernels = select_kernels();
};

std::optional<std::vector<Element>> values_of(const Image& image) {
  if (!image.values) return std::nullopt;
  return std::vector(image.values->data(), image.values->data() + image.values->size());
}

TEST_F(Images, AreThoseOfSingleReplaysForLuckyAndUnluckyPrimes) {
  Random random = seeded();
  std::size_t lucky = 0;
  std::size_t unlucky = 0;
  for (int round = 0; round < rounds(60); ++round) {
    const Program program = traced(
        round % 6 == 0 ? sum_of_squares(random, 0, 3, 2, 2, true) : planted(random, 0, 1), round % 4 != 1);
    std::vector<std::uint32_t> primes(1 + random.below(3 * bundle_size));
    std::ranges::generate(primes, [&] { return random_characteristic(random); });
    const std::vector<Image> images = compute_images(context, kernels, program, primes);
    for (std::size_t i = 0; i < primes.size(); ++i) {
      Algebra algebra(context, kernels, primes[i]);
      ASSERT_EQ(images[i].prime, primes[i]);
      ASSERT_EQ(values_of(images[i]), values_of(replay(algebra, program))) << "modulo " << primes[i];
      ++(images[i].values ? lucky : unlucky);
    }
  }
  EXPECT_GT(lucky, 0);
  EXPECT_GT(unlucky, 0);
}

// A run that a bundle drops by mistake is repeated alone, so only the work shows it.
TEST_F(Images, CostLessInABundle) {
  Random random = seeded();
  for (int round = 0; round < rounds(20); ++round) {
    const Program program =
        traced(round % 4 == 0 ? sum_of_squares(random, 0, 3, 2, 2, true) : planted(random, 0, 1), true);
    const std::uint32_t prime = 1073741789;
    EXPECT_LT(work_for(program, std::vector(bundle_size, prime)), bundle_size * work_for(program, {prime}));
  }
}

}  // namespace
}  // namespace saturation::core::testing
