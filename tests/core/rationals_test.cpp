#include <regex>

#include "api/conversion.hpp"
#include "exact/division.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

/// The primes that a run with this seed draws at random.
std::vector<mpz_class> drawn_primes(const Problem& problem, Options options) {
  std::vector<mpz_class> primes;
  options.progress = [&](const std::string& line) {
    if (std::smatch match; std::regex_search(line, match, std::regex("modulo (\\d+)")))
      primes.emplace_back(match.str(1));
  };
  sat_f4(problem.ring, problem.ideal, problem.by, options);
  return primes;
}

/// Problems that change modulo the divisors of `bad`, though these divide no coefficient of the first three.
Problem degenerate_modulo(const mpz_class& bad, int kind) {
  const Plain x = term(1, {1, 0});
  const Plain y = term(1, {0, 1});
  const auto number = [](const mpz_class& value) { return term(value, {0, 0}); };
  const std::vector<Plains> ideals{
      {x + y + number(1), x + y + number(1 + bad)},              // <1> over the rationals only
      {x * x + y + number(1), x * x + number(1 + bad) * y + x},  // a lead vanishes
      {x * x + y * y + number(1), x * x + number(2) * y * y + x + number(1 + bad)},  // a coefficient vanishes
      {number(bad) * x * y + number(1), x * x + number(bad) * y},  // in a lead and a denominator
  };
  const PolynomialRing ring = graded_ring(0, 2);
  return {ring, ideal_of(ring, ideals.at(kind)), ideal_of(ring, {x + number(3)})};
}

TEST(Rationals, UnluckyPrimesChangeNothing) {
  mpz_class first_replayed = 1;
  for (std::uint32_t number = 1U << 30, count = 0; count < 40; --number) {
    if (!is_field_size(number)) continue;
    first_replayed *= number;
    ++count;
  }
  int relearnt = 0;
  for (int round = 0; round < rounds(24); ++round) {
    Options options = with_method(Method::automatic, round);
    options.progress = [&](const std::string& line) {
      relearnt += line.find("was unlucky") != std::string::npos ? 1 : 0;
    };
    mpz_class bad = round % 3 == 0 ? first_replayed : 1;
    if (round % 3 != 0) {
      const std::vector<mpz_class> primes =
          drawn_primes(degenerate_modulo(first_replayed + 1, round % 4), options);
      bad = round % 3 == 1 ? primes.at(0) : primes.at(0) * primes.at(1);
    }
    const auto [ring, ideal, by] = degenerate_modulo(bad, round % 4);
    Options proved = with_method(Method::elimination, round + 1000);
    proved.proof = true;
    ASSERT_EQ(sat_f4(ring, ideal, by, options), sat_f4(ring, ideal, by, proved)) << "round " << round;
    ASSERT_EQ(sat_fglm(ring, ideal, by, options), sat_fglm(ring, ideal, by, proved)) << "round " << round;
    if (round % 4 == 0) {
      ASSERT_EQ(sat_f4(ring, ideal, by, options), (GroebnerBasis{{{0, 0}, {}, {1}}}));
    }
  }
  EXPECT_GT(relearnt, rounds(4));
}

TEST(Rationals, OneUnluckyConfirmingPrimeIsOutvoted) {
  Options options = with_method(Method::automatic);
  // The answer <1> comes from the first prime, and the second confirms it.
  const auto [ring, ideal, by] = degenerate_modulo(drawn_primes(degenerate_modulo(5, 0), options).at(1), 0);
  std::string log;
  options.progress = [&](const std::string& line) { log += line + ' '; };
  EXPECT_EQ(sat_f4(ring, ideal, by, options), (GroebnerBasis{{{0, 0}, {}, {1}}}));
  EXPECT_TRUE(std::regex_search(log, std::regex("does not follow.*confirmed.*confirmed.*confirmed"))) << log;
  EXPECT_EQ(log.find("unlucky"), std::string::npos) << log;
}

TEST(Rationals, ALiftThatIsRightModuloItsOwnPrimesIsRefused) {
  const Options options = with_method(Method::elimination);
  const PolynomialRing ring = graded_ring(0, 2);
  const auto line = [&](const mpz_class& constant) {
    return Problem{ring, ideal_of(ring, {term(1, {1, 0}) + term(constant, {0, 0})}),
                   ideal_of(ring, {term(1, {0, 1})})};
  };
  // The constant looks like 3 modulo the learning prime and the first confirming one.
  const std::vector<mpz_class> primes = drawn_primes(line(3), options);
  const auto [same, ideal, by] = line(3 + primes.at(0) * primes.at(1));
  EXPECT_EQ(sat_f4(same, ideal, by, options).at(0).integers.back(), 3 + primes.at(0) * primes.at(1));
}

TEST(Rationals, ChangesOfOrderAreReplayedExactlyOnTallInput) {
  Random random = seeded();
  for (int round = 0; round < rounds(6); ++round) {
    const mpz_class tall = (mpz_class(3 + random.below(90)) << (40000 + random.below(9000))) + 1;
    const Plain x = term(1, {1, 0});
    const Plain y = term(1, {0, 1});
    // Only one of them is in shape position.
    const Plains basis = round % 2 == 0 ? Plains{y * y * y + term(tall, {0, 0}), x + y * y}
                                        : Plains{y * y + term(tall, {0, 0}), x * x + y};
    PolynomialRing ring = graded_ring(0, 2);
    Options options = with_method(Method::automatic, round);
    int exact = 0;
    options.progress = [&](const std::string& line) {
      exact += line.find("replayed exactly") != std::string::npos ? 1 : 0;
    };
    const GroebnerBasis found =
        sat_fglm(ring, ideal_of(ring, basis), ideal_of(ring, {term(1, {0, 0})}), options);
    ring.ordering = Ordering::lexicographic(2);
    EXPECT_EQ(found, std_f4(ring, ideal_of(ring, basis))) << "round " << round;
    EXPECT_EQ(exact, 1) << "round " << round;
  }
}

TEST(Rationals, AnswersReduceToTheModularOnes) {
  constexpr std::uint32_t prime = 2147483629;
  Random random = seeded();
  for (int round = 0; round < rounds(6); ++round) {
    Random twin = random;
    const auto [ring, ideal, by] = sum_of_squares(random, 0, 4, 2 + round % 2, 2, round % 3 == 0);
    const Problem modular = sum_of_squares(twin, prime, 4, 2 + round % 2, 2, round % 3 == 0);
    const auto solve = round % 3 == 0 ? sat_fglm : sat_f4;
    Plains lifted;
    for (const saturation::Polynomial& element : solve(ring, ideal, by, with_method(Method::f4sat, round)))
      lifted.push_back(plain_of(ring, element));
    ASSERT_EQ(std_f4(modular.ring, ideal_of(modular.ring, lifted)),
              sat_f4(modular.ring, modular.ideal, modular.by));
  }
}

// Small primes let coefficients vanish on either side, and changes cancel.
TEST(Rationals, RowsAreComparedAsTheirMonicImagesAre) {
  Random random = seeded();
  const Options options = on_threads(3);
  Context context(options);
  const Ring ring(8, Weights(3, 1));
  std::array<int, 2> verdicts{};
  for (int round = 0; round < rounds(400); ++round) {
    const std::uint32_t prime = random.below(2) == 0 ? 3 : random_characteristic(random);
    const auto draw = [&](const Plain& polynomial) {
      return packed(context, ring, 0, ideal_of(graded_ring(0, 3), {polynomial}));
    };
    const Plain polynomial = random_polynomial(random, 3, 3, 1 + random.below(12));
    Engine engine(context, select_kernels(), prime);
    const Polynomials rows = span_of(engine, ring, load(engine, draw(polynomial)));
    const mpz_class factor = random.below(3) == 0 ? prime : 1;
    const ExactPolynomials changed =
        draw(polynomial + term(factor, {0, 0, 0}) * random_polynomial(random, 3, 3, 1));
    ExactPolynomials found;
    for (const core::Polynomial& row : rows) found.push_back(exact_form(ring, row));
    const bool agrees = monic_images(prime, changed) == found;
    ASSERT_EQ(reduces_to(context, prime, ring, changed, rows), agrees) << "round " << round;
    ++verdicts[agrees ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(verdicts), 0);
}

TEST(Rationals, ExactDivisionNoticesAWrongCoefficient) {
  Random random = seeded();
  const Options options = on_threads(3);
  Context context(options);
  const auto [given, ideal, by] = sum_of_squares(random, 0, 4, 2, 2, false);
  const Ring ring(8, Weights(4, 1));
  const ExactPolynomials basis = packed(context, ring, 0, {std_f4(given, ideal)});
  const ExactPolynomials saturated = packed(context, ring, 0, {sat_f4(given, ideal, by)});
  const ExactPolynomials divisor = packed(context, ring, 0, by);
  const Division right(context, ring, basis);
  EXPECT_TRUE(right.is_groebner_basis());
  EXPECT_TRUE(right.absorbs(saturated, divisor, 1));
  EXPECT_FALSE(right.absorbs(saturated, divisor, 0));
  ExactPolynomials changed = basis;
  changed.back().integers.back() += 1;
  const Division wrong(context, ring, changed);
  EXPECT_FALSE(wrong.is_groebner_basis());
  EXPECT_FALSE(wrong.absorbs(saturated, divisor, 1));
}

}  // namespace
}  // namespace saturation::core::testing
