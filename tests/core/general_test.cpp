#include "saturation/general.hpp"

#include "support.hpp"

namespace saturation::core::testing {
namespace {

// In these spaces a term is x, y, and then a parameter or a component.
Ideal over_integers(const Plains& generators) {
  return ideal_of(graded_ring(0, 3), generators);
}

TEST(General, ParametersAreUnits) {
  const general::Space space{.ring = graded_ring(0, 2), .parameters = 1};
  const Ideal ideal = over_integers({term(1, {1, 1, 1}) + term(-1, {1, 0, 0}), term(1, {2, 0, 2})});
  const BasisWithExponent found = general::sat_f4_with_exp(space, ideal, over_integers({term(1, {0, 1, 3})}));
  EXPECT_EQ(found.basis, (GroebnerBasis{{{1, 1, 1, 1, 0, 0}, {}, {1, -1}}, {{2, 0, 0}, {}, {1}}}));
  EXPECT_EQ(found.exponent, 0);
}

TEST(General, AMinimalPolynomialMustBeIrreducible) {
  general::Space space{.ring = graded_ring(0, 2),
                       .parameters = 1,
                       .minimal_polynomial = saturation::Polynomial{{2, 0}, {}, {1, -2}}};
  const Ideal ideal = over_integers({term(1, {1, 0, 1}) + term(-2, {0, 1, 0})});
  EXPECT_EQ(general::std_f4(space, ideal), (GroebnerBasis{{{1, 0, 0, 0, 1, 1}, {}, {1, -1}}}));
  space.minimal_polynomial = saturation::Polynomial{{2, 0}, {}, {1, -4}};
  EXPECT_EQ(failure_of([&] { general::std_f4(space, ideal); }), Error::Kind::invalid_input);
}

TEST(General, CoefficientsNeedNotBeReduced) {
  const general::Space space{.ring = graded_ring(0, 2),
                             .parameters = 1,
                             .minimal_polynomial = saturation::Polynomial{{2, 0}, {}, {3, -2}}};
  const Ideal ideal =
      over_integers({term(1, {2, 1, 0}) + term(-1, {0, 2, 1}), term(9, {0, 3, 5}) + term(-1, {1, 2, 0})});
  const Ideal reduced =
      over_integers({term(1, {2, 1, 0}) + term(-1, {0, 2, 1}), term(4, {0, 3, 1}) + term(-1, {1, 2, 0})});
  const Plain zero = term(3, {1, 0, 2}) + term(-2, {1, 0, 0});
  const Plain y = term(1, {0, 1, 0});
  for (const Method method : {Method::automatic, Method::f4sat, Method::bayer, Method::elimination}) {
    Options options;
    options.method = method;
    EXPECT_EQ(general::sat_f4(space, ideal, over_integers({zero}), options),
              (GroebnerBasis{{{0, 0, 0}, {}, {1}}}));
    EXPECT_EQ(general::sat_f4(space, ideal, over_integers({zero + y}), options),
              general::sat_f4(space, reduced, over_integers({y})));
  }
}

TEST(General, ModulesAndTheirMistakes) {
  const general::Space space{.ring = graded_ring(0, 2), .rank = 2};
  const Ideal module = over_integers({term(1, {1, 1, 2}) + term(3, {1, 0, 1})});
  const Ideal x = over_integers({term(1, {1, 0, 0})});
  const GroebnerBasis saturated = general::sat_f4(space, module, x);
  EXPECT_EQ(saturated, (GroebnerBasis{{{0, 1, 2, 0, 0, 1}, {}, {1, 3}}}));
  EXPECT_EQ(general::quotient_f4(space, module, {saturated}), x.generators);
  EXPECT_EQ(general::intersect_f4(space, module, {saturated}), general::std_f4(space, module));
  EXPECT_EQ(failure_of([&] { general::sat_f4(space, x, x); }), Error::Kind::invalid_input);
  EXPECT_EQ(failure_of([&] { general::sat_f4(space, module, module); }), Error::Kind::invalid_input);
  EXPECT_EQ(failure_of([&] { general::sat_fglm(space, module, x); }), Error::Kind::invalid_input);
  EXPECT_EQ(failure_of([&] { general::eliminate_f4(space, module, {2}); }), Error::Kind::invalid_input);
}

TEST(Elimination, AgreesWithTheLexicographicBasis) {
  Random random = seeded();
  for (int round = 0; round < rounds(200); ++round) {
    auto [ring, ideal, by] = planted(random, random_characteristic(random), 1);
    if (ring.variables > 3) continue;
    const GroebnerBasis found = eliminate_f4(ring, ideal, {0});
    ring.ordering = Ordering::lexicographic(ring.variables);
    GroebnerBasis wanted = std_f4(ring, ideal);
    std::erase_if(wanted, [](const saturation::Polynomial& element) { return element.exponents[0] != 0; });
    ASSERT_EQ(std_f4(ring, {found}), wanted) << "round " << round;
  }
}

TEST(Intersection, WithAPrincipalIdealIsAMultipleOfTheColon) {
  Random random = seeded();
  for (int round = 0; round < rounds(200); ++round) {
    const auto [ring, ideal, by] = planted(random, round % 4 == 0 ? 0 : random_characteristic(random), 1);
    Plains products;
    for (const saturation::Polynomial& element : quotient_f4(ring, ideal, by))
      products.push_back(plain_of(ring, element) * plain_of(ring, by.generators.front()));
    ASSERT_EQ(intersect_f4(ring, ideal, by), std_f4(ring, ideal_of(ring, products))) << "round " << round;
  }
}

}  // namespace
}  // namespace saturation::core::testing
