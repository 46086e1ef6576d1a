// Large primes and points, with NTL as the oracle.
#include <NTL/ZZ_pX.h>
#include <NTL/mat_ZZ_p.h>
#include "numeric/models/wide_products.hpp"
#include "saturation/solutions.hpp"
#include "solutions/common_divisor.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

NTL::ZZ to_ntl(const mpz_class& value) {
  return NTL::conv<NTL::ZZ>(value.get_str().c_str());
}
NTL::ZZ_p residue_of(const mpz_class& value) {
  return NTL::conv<NTL::ZZ_p>(to_ntl(value));
}

/// The least, the largest and others for each model of the field.
std::vector<mpz_class> large_primes() {
  const mpz_class one = 1;
  return {(one << 31) + 11,   (one << 64) - (one << 32) + 1,
          (one << 64) - 59,   (one << 64) + 13,
          (one << 255) - 19,  (one << 256) - 189,
          (one << 256) + 297, (one << 1024) - 105};
}

PolynomialRing ring_modulo(const mpz_class& prime, std::size_t variables) {
  PolynomialRing ring = graded_ring(0, variables);
  ring.large_prime = prime;
  return ring;
}

/// It leans to the ends of the range, where sums are largest.
mpz_class random_residue(Random& random, const mpz_class& prime) {
  if (random.below(2) == 0) return prime - 1 - random.below(3);
  mpz_class value;
  while (value < prime * 1024) value = (value << 32) + random.below(UINT32_MAX);
  return value % prime;
}

Plain dense(Random& random, const mpz_class& prime, std::size_t variables, unsigned degree) {
  std::vector<std::uint32_t> exponents(variables);
  Plain sum = term(1, exponents);
  Plain result = sum;
  for (std::size_t i = 0; i < variables; exponents[i++] = 0) {
    exponents[i] = 1;
    sum = sum + term(1, exponents);
  }
  for (unsigned i = 0; i < degree; ++i) result = result * sum;
  for (auto& [monomial, coefficient] : result) coefficient = random_residue(random, prime);
  return result;
}

NTL::ZZ_pX value_of(const Plain& polynomial, const std::vector<NTL::ZZ_pX>& values,
                    const NTL::ZZ_pX& modulus) {
  NTL::ZZ_pX sum;
  for (const auto& [exponents, coefficient] : polynomial) {
    NTL::ZZ_pX product(residue_of(coefficient));
    for (std::size_t i = 0; i < values.size(); ++i)
      product = product * NTL::power(values[i], exponents[i]) % modulus;
    sum += product;
  }
  return sum;
}

/// The terms of a polynomial in the last variable alone.
NTL::ZZ_pX in_last_variable(const saturation::Polynomial& polynomial, std::size_t variables,
                            std::size_t first_term) {
  NTL::ZZ_pX result;
  for (std::size_t i = first_term; i < polynomial.integers.size(); ++i)
    NTL::SetCoeff(result, polynomial.exponents[(i + 1) * variables - 1], residue_of(polynomial.integers[i]));
  return result;
}

TEST(LargePrimes, LinearSystemsAreSolvedAsByNtl) {
  Random random = seeded();
  for (const mpz_class& prime : large_primes()) {
    const NTL::ZZ_pPush modulus(to_ntl(prime));
    const long count = 30 + static_cast<long>(random.below(40));
    Plains forms;
    NTL::mat_ZZ_p matrix(NTL::INIT_SIZE, count, count);
    NTL::vec_ZZ_p right(NTL::INIT_SIZE, count);
    for (long row = 0; row < count; ++row) {
      for (const auto& [exponents, coefficient] : forms.emplace_back(dense(random, prime, count, 1))) {
        const long column = std::ranges::find(exponents, 1U) - exponents.begin();
        (column == count ? right[row] : matrix[row][column]) = residue_of(coefficient);
      }
    }
    const NTL::vec_ZZ_p constants = NTL::inv(matrix) * right;
    const GroebnerBasis basis = std_f4(ring_modulo(prime, count), ideal_of(graded_ring(0, count), forms));
    ASSERT_EQ(std::ssize(basis), count);
    for (long i = 0; i < count; ++i)
      EXPECT_EQ(residue_of(basis[count - 1 - i].integers.at(1)), constants[i]) << prime;
  }
}

// Some products are deeper than one sum in digits may be, and some are in place.
TEST(LargePrimes, ProductsInDigitsAreThoseOfIntegers) {
  Random random = seeded();
  for (int round = 0; round < rounds(12); ++round) {
    const mpz_class prime = large_primes().at(round % 3);
    const WideField<1>::Tables tables(prime);
    const std::size_t height = 4 + random.below(20);
    const std::size_t depth = round % 4 == 0 ? height : 1 + random.below(200UL * (round % 4));
    const std::size_t width = 60 + random.below(100);
    using Rows = std::vector<std::vector<Natural<1>>>;
    const auto drawn = [&](std::size_t count, std::size_t length) {
      Rows rows(count, std::vector<Natural<1>>(length));
      for (std::size_t i = 0; i < count * length; ++i)
        rows[i / length][i % length].limbs[0] =
            mpz_class(round < 4 ? prime - 1 : random_residue(random, prime)).get_ui();
      return rows;
    };
    const auto starts = [](Rows& rows) {
      std::vector<Natural<1>*> pointers(rows.size());
      std::ranges::transform(rows, pointers.begin(), [](auto& row) { return row.data(); });
      return pointers;
    };
    Rows left = drawn(height, depth);
    Rows right = drawn(depth, width);
    const Rows before = round % 4 == 0 ? right : drawn(height, width);
    for (const Kernels& kernels : available_kernels()) {
      Rows target = before;
      add_product_part(kernels, WideField<1>(&tables),
                       {starts(target).data(), starts(left).data(),
                        starts(round % 4 == 0 ? target : right).data(), height, depth, 0, width});
      for (std::size_t i = 0; i < height * width; i += 7) {
        mpz_class sum = before[i / width][i % width].limbs[0];
        for (std::size_t k = 0; k < depth; ++k)
          sum += mpz_class(left[i / width][k].limbs[0]) * right[k][i % width].limbs[0];
        ASSERT_EQ(target[i / width][i % width].limbs[0], mpz_class(sum % prime).get_ui())
            << kernels.name << ", round " << round;
      }
    }
  }
}

TEST(LargePrimes, ThreadsFindShapeBasesThatSolveTheSystem) {
  constexpr std::size_t variables = 4;
  Random random = seeded();
  for (const mpz_class& prime : large_primes()) {
    const NTL::ZZ_pPush modulus(to_ntl(prime));
    const Plain by = dense(random, prime, variables, 1);
    Plains system;
    for (const unsigned degree : {2, 2, 3, 3}) system.push_back(dense(random, prime, variables, degree));
    Plains planted = system;
    planted.front() = planted.front() * by;
    const PolynomialRing integers = graded_ring(0, variables);
    const GroebnerBasis basis = sat_fglm(ring_modulo(prime, variables), ideal_of(integers, planted),
                                         ideal_of(integers, {by}), on_threads(3));
    ASSERT_EQ(basis.size(), variables);
    const NTL::ZZ_pX eliminant = in_last_variable(basis.front(), variables, 0);
    EXPECT_EQ(NTL::deg(eliminant), 36);
    std::vector<NTL::ZZ_pX> values;
    for (std::size_t i = variables - 1; i > 0; --i)
      values.push_back(-in_last_variable(basis[i], variables, 1));
    values.emplace_back(NTL::INIT_MONO, 1);
    for (const Plain& equation : system)
      EXPECT_TRUE(NTL::IsZero(value_of(equation, values, eliminant))) << prime;
  }
}

// The first primes that are used are made to divide a leading coefficient, or to show a divisor that is too
// large.
TEST(Points, CommonDivisorsAreThoseOfFlint) {
  Random random = seeded();
  const Options options;
  const Context context(options);
  for (int round = 0; round < rounds(300); ++round) {
    mpz_class primes = 1;
    mpz_class prime = mpz_class(1) << 62;
    for (int i = 0; i < 3; ++i) {
      mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
      if (random.below(2) == 0) primes *= prime;
    }
    const auto draw = [&] {
      IntegerPolynomial polynomial;
      const mpz_class bound = mpz_class(1) << (random.below(2) == 0 ? 3 : 1 + random.below(400));
      for (slong i = 0, degree = static_cast<slong>(random.below(12)); i <= degree; ++i) {
        mpz_class value = (1 + random_residue(random, bound)) * (random.below(2) == 0 ? 1 : -1);
        if (random.below(4) == 0) value *= i == degree ? primes : 0;
        fmpz_poly_set_coeff_fmpz(polynomial, i, Integer(value).get());
      }
      return polynomial;
    };
    const IntegerPolynomial common = draw();
    IntegerPolynomial left = draw();
    IntegerPolynomial right = round % 20 == 0 ? IntegerPolynomial() : draw();
    fmpz_poly_scalar_mul_fmpz(right, right, Integer(random.below(2) == 0 ? mpz_class(1) : primes).get());
    if (random.below(2) == 0) fmpz_poly_add(right, right, left);
    fmpz_poly_mul(left, left, common);
    fmpz_poly_mul(right, right, common);
    IntegerPolynomial wanted;
    fmpz_poly_gcd(wanted, left, right);
    fmpz_poly_primitive_part(wanted, wanted);
    ASSERT_NE(fmpz_poly_equal(common_divisor(context, left, right), wanted), 0) << "round " << round;
  }
}

TEST(Points, AreCountedOverEachSet) {
  // x is 0, 3, -5, or a root of 2 or of -1, and y = x^2.
  const auto x = [](unsigned power, int constant) { return term(1, {power, 0}) + term(constant, {0, 0}); };
  const PolynomialRing ring = graded_ring(0, 2);
  const Ideal ideal = ideal_of(ring, {term(1, {2, 0}) * x(1, -3) * x(1, -3) * x(1, 5) * x(2, -2) * x(2, 1),
                                      term(1, {0, 1}) + term(-1, {2, 0})});
  const Ideal by = ideal_of(ring, {term(1, {1, 0})});
  EXPECT_EQ(solve_f4(ring, ideal, by, {Over::field}), (std::vector<Point>{{{-5}, {25}}, {{3}, {9}}}));
  EXPECT_EQ(solve_f4(ring, ideal, by, {Over::positive}).size(), 2);
  EXPECT_EQ(solve_f4(ring, ideal, by, {Over::complex}).size(), 6);
  EXPECT_EQ(rur_f4(ring, ideal, by).eliminant.exponents.at(1), 6);
  const std::vector<Point> real = solve_f4(ring, ideal, by, {Over::real, 200}, on_threads(3));
  ASSERT_EQ(real.size(), 4);
  const Coordinate& root = real[2][0];
  EXPECT_TRUE(root[0] > 0 && root[0] * root[0] < 2 && root[1] * root[1] > 2 &&
              ((root[1] - root[0]) << 199) < 1);
  EXPECT_EQ(failure_of([&] { solve_f4(ring, by, ideal_of(ring, {x(1, 1)}), {}); }),
            Error::Kind::not_zero_dimensional);
}

}  // namespace
}  // namespace saturation::core::testing
