#include <algorithm>
#include <numeric>

#include "monomials/monomial_table.hpp"
#include "numeric/field/kernels.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

constexpr std::initializer_list<Method> methods{Method::automatic, Method::f4sat, Method::bayer};

Plain s_polynomial(const PolynomialRing& ring, const saturation::Polynomial& left,
                   const saturation::Polynomial& right) {
  std::vector<std::uint32_t> for_left(ring.variables);
  std::vector<std::uint32_t> for_right(ring.variables);
  for (std::size_t i = 0; i < ring.variables; ++i) {
    for_left[i] = std::max(left.exponents[i], right.exponents[i]) - left.exponents[i];
    for_right[i] = std::max(left.exponents[i], right.exponents[i]) - right.exponents[i];
  }
  return term(1, for_left) * plain_of(ring, left) + term(-1, for_right) * plain_of(ring, right);
}

GroebnerBasis lexicographic_basis(const PolynomialRing& ring, const GroebnerBasis& generators) {
  return std_f4({ring.characteristic, ring.variables, Ordering::lexicographic(ring.variables)}, {generators});
}

TEST(Basis, PassesBuchbergersCriterion) {
  Random random = seeded();
  for (int round = 0; round < rounds(150); ++round) {
    auto [ring, ideal, by] = planted(random, random_characteristic(random), 1);
    if (ring.variables > 3) continue;
    if (round % 3 == 0) ring.ordering = Ordering::lexicographic(ring.variables);
    // The generators are made to vanish at (1, ..., 1), so a basis that is too large is noticed too.
    const auto value = [](const saturation::Polynomial& polynomial) {
      return std::reduce(polynomial.residues.begin(), polynomial.residues.end());
    };
    for (saturation::Polynomial& generator : ideal.generators) {
      generator.residues.push_back(-value(generator));
      generator.exponents.resize(generator.exponents.size() + ring.variables);
    }
    const GroebnerBasis basis = std_f4(ring, ideal, with_method(Method::automatic, round));
    for (const saturation::Polynomial& element : basis) ASSERT_EQ(value(element) % ring.characteristic, 0);
    for (const saturation::Polynomial& generator : ideal.generators)
      ASSERT_TRUE(remainder(ring, plain_of(ring, generator), basis).empty());
    for (std::size_t i = 1; i < basis.size(); ++i) {
      ASSERT_TRUE(remainder(ring, s_polynomial(ring, basis[i], basis[random.below(i)]), basis).empty());
    }
  }
}

TEST(Saturation, MethodsAgreeWithIteratedQuotients) {
  Random random = seeded();
  for (int round = 0; round < rounds(600); ++round) {
    const auto [ring, ideal, by] =
        planted(random, round % 8 == 0 ? 0 : random_characteristic(random), 1 + random.below(2));
    BasisWithExponent wanted{std_f4(ring, ideal), 0};
    for (GroebnerBasis next; (next = quotient_f4(ring, {wanted.basis}, by)) != wanted.basis;
         ++wanted.exponent)
      wanted.basis = next;
    ASSERT_EQ(sat_f4(ring, ideal, by, with_method(Method::elimination, round)), wanted.basis);
    for (const Method method : methods) {
      const BasisWithExponent found = sat_f4_with_exp(ring, ideal, by, with_method(method, round));
      ASSERT_EQ(found.basis, wanted.basis) << "round " << round;
      ASSERT_EQ(found.exponent, wanted.exponent) << "round " << round;
    }
  }
}

TEST(Saturation, DenseProblemsAgreeWithExactElimination) {
  Random random = seeded();
  for (int round = 0; round < rounds(18); ++round) {
    auto [ring, ideal, by] = sum_of_squares(random, random_characteristic(random), 4 + random.below(3),
                                            2 + random.below(2), 2, round % 2 == 0);
    if (round % 3 == 0) ideal.generators.pop_back();
    Options exact = with_method(Method::elimination);
    exact.proof = true;
    const GroebnerBasis wanted = sat_f4(ring, ideal, by, exact);
    for (const Method method : methods)
      ASSERT_EQ(sat_f4(ring, ideal, by, with_method(method, round)), wanted) << "round " << round;
  }
}

TEST(Saturation, IsTheSameOnEachKernel) {
  Random random = seeded();
  for (const std::uint32_t prime : {3U, 32003U, 67108859U, 2147483647U}) {
    const auto [ring, ideal, by] = sum_of_squares(random, prime, 5, 3, 2, true);
    const GroebnerBasis wanted = sat_f4(ring, ideal, by, with_method(Method::elimination));
    for (const Kernels& kernels : available_kernels()) {
      setenv("SATURATION_KERNEL", kernels.name, 1);
      EXPECT_EQ(sat_f4(ring, ideal, by, with_method(Method::f4sat)), wanted);
      unsetenv("SATURATION_KERNEL");
    }
  }
}

TEST(Lexicographic, ColonRouteAgreesWithChangeOfOrder) {
  Random random = seeded();
  int finite = 0;
  for (int round = 0; round < rounds(600); ++round) {
    const std::uint32_t prime = random_characteristic(random);
    const Problem problem = round % 30 == 0 ? sum_of_squares(random, prime, 5, 3, 2, true)
                                            : planted(random, prime, 1 + random.below(2));
    const auto& [ring, ideal, by] = problem;
    const Options options = with_method(Method::colon, round);
    GroebnerBasis found;
    const auto failure =
        failure_of([&] { found = sat_fglm(problem.ring, problem.ideal, problem.by, options); });
    ASSERT_EQ(failure, failure_of([&] {
                sat_fglm(problem.ring, problem.ideal, problem.by, with_method(Method::elimination));
              }));
    if (failure) continue;
    ++finite;
    ASSERT_EQ(found, lexicographic_basis(ring, sat_f4(ring, ideal, by))) << "round " << round;
    ASSERT_EQ(found, sat_fglm(ring, ideal, by, with_method(Method::automatic, round))) << "round " << round;
    if (round % 30 == 0 && prime > 1000) {
      ASSERT_EQ(std_f4(ring, {colon_fglm(ring, ideal, by, options)}), quotient_f4(ring, ideal, by))
          << "round " << round;
    }
  }
  EXPECT_GT(finite, rounds(100));
}

// Its start vectors stay monomials for many steps.
TEST(Lexicographic, RecurrencesConvertACompleteIntersection) {
  Random random = seeded();
  const PolynomialRing ring = graded_ring(1073741827, 5);
  Plains generators(5);
  for (Plain& generator : generators) generator = random_polynomial(random, 5, 4, 8000);
  Options options = with_method(Method::f4sat);
  std::string progress;
  options.progress = [&](const std::string& line) { progress += line; };
  const Ideal by = ideal_of(ring, {random_polynomial(random, 5, 1, 20)});
  EXPECT_EQ(sat_fglm(ring, ideal_of(ring, generators), by, options).size(), 5);
  EXPECT_NE(progress.find("Danilevsky"), std::string::npos);
  EXPECT_EQ(progress.find("general FGLM"), std::string::npos);
}

// High degrees make for many searches that find nothing, and for bases that are complete before they are
// saturated.
TEST(Lexicographic, LateElementsAreNotLost) {
  Random random = seeded();
  for (int round = 0; round < rounds(40); ++round) {
    const std::uint32_t characteristic = round % 8 == 0 ? 0 : random_characteristic(random);
    const unsigned degree = characteristic == 0 ? 2 : 2 + random.below(3);
    Problem problem = sum_of_squares(random, characteristic, 3, 2 + random.below(2), degree, true);
    if (round % 2 == 1 && degree < 4) {
      // One more component, of dimension zero, on the zeros of a factor of J.
      const Plain factor = random_polynomial(random, 3, 1, 3);
      for (saturation::Polynomial* const polynomial :
           {&problem.ideal.generators.back(), &problem.by.generators.front()})
        *polynomial =
            ideal_of(problem.ring, {plain_of(problem.ring, *polynomial) * factor}).generators.front();
    }
    const auto outcome = [&](auto procedure, Method method) {
      GroebnerBasis basis;
      const auto failure = failure_of(
          [&] { basis = procedure(problem.ring, problem.ideal, problem.by, with_method(method, round)); });
      return std::pair(failure, basis);
    };
    for (const auto procedure : {sat_f4, sat_fglm})
      ASSERT_EQ(outcome(procedure, Method::automatic), outcome(procedure, Method::elimination))
          << "round " << round;
  }
}

TEST(Lexicographic, SymmetricSystemsTakeTheHermiteForm) {
  Random random = seeded();
  int taken = 0;
  for (int round = 0; round < rounds(24); ++round) {
    const PolynomialRing ring = graded_ring(round % 12 == 0 ? 0 : random_characteristic(random), 3);
    const std::size_t mirrored = random.below(2);
    const std::uint32_t power = 2 + round % 2;
    const unsigned degree = round % 12 == 2 ? 7 : 4;
    Plains generators(3);
    for (Plain& generator : generators) {
      for (const auto& [given, value] : random_polynomial(random, 3, degree, degree * degree * degree)) {
        std::vector<std::uint32_t> exponents = given;
        exponents[mirrored] *= power;
        generator[exponents] = value;
      }
    }
    const Ideal ideal = ideal_of(ring, generators);
    Options options = with_method(Method::elimination, round);
    std::string log;
    options.progress = [&](const std::string& line) { log += line; };
    GroebnerBasis found;
    if (failure_of([&] { found = sat_fglm(ring, ideal, ideal_of(ring, {term(1, {0, 0, 0})}), options); }))
      continue;
    taken +=
        log.find("relations between") != std::string::npos && log.find("general FGLM") == std::string::npos
            ? 1
            : 0;
    // Sparse-FGLM-colon goes on by the general FGLM.
    ASSERT_EQ(found,
              colon_fglm(ring, ideal, ideal_of(ring, {term(1, {0, 0, 0})}), with_method(Method::colon)))
        << "round " << round;
  }
  EXPECT_GT(taken, rounds(6));
}

// Each variable is a root of one quadratic polynomial, whose coefficients involve the sum of all.
TEST(Lexicographic, LargeGroupsOfSymmetriesTakeSparseRows) {
  Random random = seeded();
  for (int round = 0; round < rounds(3); ++round) {
    const std::size_t variables = 10 + round % 2;
    const PolynomialRing ring = graded_ring(round % 3 == 0 ? 0 : 1073741827, variables);
    const auto power = [&](std::size_t variable, std::uint32_t exponent, const mpz_class& coefficient) {
      std::vector<std::uint32_t> exponents(variables);
      exponents[variable] = exponent;
      return term(coefficient, exponents);
    };
    Plain shared = power(0, 0, 1 + random.below(50));
    for (std::size_t i = 0; i < variables; ++i) shared = shared + power(i, 1, 1);
    Plains generators;
    for (std::size_t i = 0; i < variables; ++i)
      generators.push_back(power(i, 2, 1) + power(i, 1, 3) + shared);
    const Ideal ideal = ideal_of(ring, generators);
    const Ideal one = ideal_of(ring, {power(0, 0, 1)});
    Options options = with_method(Method::elimination, round);
    std::string log;
    options.progress = [&](const std::string& line) { log += line; };
    const GroebnerBasis found = sat_fglm(ring, ideal, one, options);
    EXPECT_EQ(log.find("recurrences"), std::string::npos) << log;
    PolynomialRing lexicographic = ring;
    lexicographic.ordering = Ordering::lexicographic(variables);
    ASSERT_EQ(found, std_f4(lexicographic, ideal, with_method(Method::automatic))) << "round " << round;
  }
}

TEST(Input, TermsMayRepeatInAnyOrder) {
  const saturation::Polynomial untidy{{0, 1, 2, 0, 0, 1, 1, 1, 1, 1}, {3, -5, 11, 4, 3}, {}};
  EXPECT_EQ(std_f4(graded_ring(7, 2), {{untidy, {}}}), (GroebnerBasis{{{2, 0}, {1}, {}}}));
}

TEST(Input, MistakesAreRefused) {
  const auto failure = [](const PolynomialRing& ring, const saturation::Polynomial& polynomial) {
    return failure_of([&] { std_f4(ring, {{polynomial}}); });
  };
  EXPECT_EQ(failure(graded_ring(6, 1), {}), Error::Kind::invalid_input);
  EXPECT_EQ(failure({7, 0, {}}, {}), Error::Kind::invalid_input);
  EXPECT_EQ(failure({7, 1, {{{{1, 1}}}}}, {}), Error::Kind::invalid_input);
  EXPECT_EQ(failure({7, 2, {{{{0, 1}, {1, 1}}}}}, {}), Error::Kind::invalid_input);
  EXPECT_EQ(failure(graded_ring(7, 2), {{1}, {1}, {}}), Error::Kind::invalid_input);
  EXPECT_EQ(failure(graded_ring(0, 1), {{1}, {1}, {}}), Error::Kind::invalid_input);
  EXPECT_EQ(failure(graded_ring(7, 1), {{1U << 31}, {1}, {}}), Error::Kind::limit);
  EXPECT_EQ(failure(graded_ring(7, 65536), {}), std::nullopt);
  EXPECT_EQ(failure(graded_ring(7, 65537), {}), Error::Kind::invalid_input);
  EXPECT_EQ(failure_of([] { MonomialTable(1).reserve(1U << 30); }), Error::Kind::limit);
}

}  // namespace
}  // namespace saturation::core::testing
