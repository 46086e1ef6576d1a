#include "numeric/actions/univariate.hpp"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include "support.hpp"

namespace saturation::core::testing {
namespace {

/// One of FLINT's polynomials.
struct Reference {
  Reference(const Field& field, const Univariate& values = {}) : field(field) {
    nmod_poly_init(value, field.prime());
    for (std::size_t i = 0; i < values.size(); ++i)
      nmod_poly_set_coeff_ui(value, static_cast<slong>(i), field.residue(values[i]));
  }
  ~Reference() { nmod_poly_clear(value); }
  [[nodiscard]] Univariate values() const {
    Univariate result;
    for (slong i = 0; i < value->length; ++i) result.push_back(field.reduce(value->coeffs[i]));
    return result;
  }
  const Field& field;
  nmod_poly_t value;
};

TEST(Univariate, AgreesWithFlint) {
  Random random = seeded();
  const Options options;
  Context context(options);
  for (int round = 0; round < rounds(200); ++round) {
    Algebra algebra(context, select_kernels(), random_characteristic(random));
    const Field& field = algebra.field;
    const auto draw = [&] {
      Univariate values(random.below(round % 2 == 0 ? 5 : (round % 20 == 1 ? 1200 : 120)));
      std::ranges::generate(values, [&] { return random.below(3) == 0 ? 0 : field.random(random); });
      values.push_back(1);
      return values;
    };
    const Univariate common = draw();
    Univariate left = draw();
    for (auto power = random.below(5); power > 0; --power) left = product(algebra, left, common);
    const Univariate right = product(algebra, draw(), common);
    const Reference first(field, left);
    const Reference second(field, right);
    Reference wanted(field);
    Reference rest(field);
    nmod_poly_mul(wanted.value, first.value, second.value);
    ASSERT_EQ(product(algebra, left, right), wanted.values());
    nmod_poly_divrem(wanted.value, rest.value, first.value, second.value);
    ASSERT_EQ(quotient(algebra, left, right), wanted.values());
    ASSERT_EQ(remainder(algebra, left, right), rest.values());
    nmod_poly_gcd(wanted.value, first.value, second.value);
    ASSERT_EQ(gcd(algebra, left, right), wanted.values());

    nmod_poly_factor_t parts;
    nmod_poly_factor_init(parts);
    nmod_poly_factor_squarefree(parts, first.value);
    nmod_poly_one(wanted.value);
    for (slong i = 0; i < parts->num; ++i) nmod_poly_mul(wanted.value, wanted.value, parts->p + i);
    nmod_poly_factor_clear(parts);
    ASSERT_EQ(squarefree_part(algebra, left), wanted.values());
  }
}

// The remainders are built from the last one up, so that quotients of any degree occur.
TEST(Univariate, EuclidMeetsEveryRemainderOnAnyThreads) {
  Random random = seeded();
  for (int round = 0; round < rounds(16); ++round) {
    const Options options = on_threads(1 + random.below(4));
    Context context(options);
    Algebra algebra(context, select_kernels(), random_characteristic(random));
    const auto draw = [&](std::size_t degree) {
      Univariate values(degree + 1, 1);
      std::generate_n(values.begin(), degree, [&] { return algebra.field.random(random); });
      return values;
    };
    std::vector<Univariate> remainders{{}, draw(random.below(2) * random.below(700))};
    for (const std::size_t size = round % 8 == 0 ? 2500 : 900; remainders.back().size() < size;) {
      Univariate next = remainders[remainders.size() - 2];
      add_product(algebra, next, draw(1 + random.below(random.below(100) == 0 ? 300 : 2)), remainders.back());
      remainders.push_back(std::move(next));
    }
    const std::size_t last = random.below(remainders.size() - 1);
    const Univariate& first = remainders.back();
    const Univariate& second = remainders[remainders.size() - 2];
    EuclideanRow dividend{first, {1}, {}};
    EuclideanRow divisor{second, {}, {1}};
    euclid(algebra, dividend, divisor, remainders[last + 1].size() - 1);
    ASSERT_EQ(dividend.front(), remainders[last + 1]);
    ASSERT_EQ(divisor.front(), remainders[last]);
    for (const EuclideanRow& row : {dividend, divisor}) {
      Univariate sum = product(algebra, row[1], first);
      add_product(algebra, sum, row[2], second);
      ASSERT_EQ(sum, row.front());
    }
  }
}

}  // namespace
}  // namespace saturation::core::testing
