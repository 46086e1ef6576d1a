// F4SAT's searches and proofs on their own, since a whole call leaves most of them to large inputs.
#include "ideals/saturate/f4sat.hpp"

#include <numeric>

#include "api/conversion.hpp"
#include "engine/products.hpp"
#include "ideals/colon/quotient.hpp"
#include "ideals/proofs/presentation.hpp"
#include "ideals/proofs/proofs.hpp"
#include "ideals/residual/cramer.hpp"
#include "ideals/residual/determinants.hpp"
#include "ideals/residual/largest_components.hpp"
#include "monomials/staircase.hpp"
#include "strategy/policy.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

constexpr double ample = 1e12;

class EagerSchedule : public Schedule {
 public:
  std::optional<double> between_steps(F4& /*f4*/, const Search::History& /*search*/,
                                      std::size_t /*count*/) override {
    return ample;
  }
  double at_the_end() override { return ample; }
  bool is_enough(F4& /*f4*/, const Polynomials& /*by*/) override { return false; }
};

/// A problem in an engine of its own.
struct Loaded {
  Loaded(const Problem& problem, int seed)
      : options([&] {
          Options reporting = with_method(Method::automatic, seed);
          reporting.progress = [this](const std::string& line) { progress += line; };
          return reporting;
        }()),
        ring(8, Weights(problem.ring.variables, 1)),
        engine(context, kernels, problem.ring.characteristic),
        ideal(load(engine, packed(context, ring, problem.ring.characteristic, problem.ideal))),
        by(load(engine, packed(context, ring, problem.ring.characteristic, problem.by))) {}

  [[nodiscard]] Basis reducers(const Polynomials& rows) const { return {ring, rows}; }
  bool contains(const Polynomials& basis, const Polynomials& rows) {
    return span_modulo(engine, ring, reducers(basis), rows).empty();
  }
  Polynomials saturation() { return saturate_by_elimination(engine, ring, {ideal, false}, by, false); }
  [[nodiscard]] int reports(const char* words) const {
    return progress.find(words) != std::string::npos ? 1 : 0;
  }

  std::string progress;
  Options options;
  Context context{options};
  Kernels kernels = select_kernels();
  Ring ring;
  Engine engine;
  Polynomials ideal;
  Polynomials by;
};

Plain dense(Random& random, std::size_t variables, unsigned degree) {
  return random_polynomial(random, variables, degree, 60);
}

/// A complete intersection times a power of a linear space, on which the polynomial vanishes or not. The
/// space may lie inside the other component, and then is an embedded one.
Problem with_component(Random& random, std::uint32_t prime, std::size_t variables, std::size_t codimension) {
  Plains space(codimension + random.below(variables - codimension + 1));
  for (Plain& form : space) form = dense(random, variables, 1);
  const auto on_the_space = [&](unsigned degree) {
    Plain sum;
    for (const Plain& form : space) sum = std::move(sum) + form * dense(random, variables, degree - 1);
    return sum;
  };
  const bool is_embedded = random.below(2) == 0;
  const bool is_double = random.below(4) == 0;
  Plains generators;
  for (std::size_t i = 0; i < codimension; ++i) {
    const Plain equation = is_embedded ? on_the_space(2) : dense(random, variables, 2);
    for (const Plain& form : space)
      generators.push_back(is_double ? equation * form * form : equation * form);
  }
  const Plain by = random.below(3) > 0 ? on_the_space(2) : dense(random, variables, 2);
  const PolynomialRing ring = graded_ring(prime, variables);
  return {ring, ideal_of(ring, generators), ideal_of(ring, {by})};
}

Problem dense_problem(Random& random, std::uint32_t prime) {
  const std::size_t variables = 3 + random.below(3);
  if (random.below(2) == 0) return with_component(random, prime, variables, 1 + random.below(3));
  Problem problem =
      sum_of_squares(random, prime, variables, 2 + random.below(variables - 2), 2, random.below(2) == 0);
  if (random.below(3) == 0) problem.ideal.generators.pop_back();
  return problem;
}

TEST(F4sat, WiderIdealsChangeNoAnswer) {
  Random random = seeded();
  int misled = 0;
  int from_fibres = 0;
  int with_minors = 0;
  for (int round = 0; round < rounds(90); ++round) {
    // Over a tiny field, the sum of a wider ideal's generators often vanishes at a true solution.
    Loaded in(dense_problem(random, round % 2 == 0 ? 3 : random_characteristic(random)), round);
    if (in.by.empty()) continue;
    const Polynomials wanted = in.saturation();
    in.context.charge(Cost::estimate, ample);  // A wider ideal is sought with a share of the work so far.
    Searches searches;
    std::unique_ptr<DirectSearch> own =
        std::make_unique<RabinowitschSearch>(in.engine, in.ring, in.by, policy::top_forms);
    if (round % 3 == 0) own = std::make_unique<LinearSearch>(in.engine, in.ring, in.by, policy::top_forms);
    searches.push_back(
        std::make_unique<ResidualSearch>(in.engine, in.ring, in.ideal, std::move(own), policy::residual));
    EagerSchedule schedule;
    const Polynomials found = f4sat(in.engine, in.ring, in.ideal, std::move(searches), schedule);
    ASSERT_TRUE(leads_of(in.ring, found) == leads_of(in.ring, wanted)) << "round " << round;
    ASSERT_TRUE(in.contains(wanted, found)) << "round " << round;
    misled += in.reports("annihilates more");
    from_fibres += in.reports("from fibres");
    with_minors += in.reports("Cramer");
  }
  EXPECT_GT(std::min(from_fibres, with_minors), rounds(10));
  EXPECT_GT(misled, 0);
}

/// J is a complete intersection W, and I has `count` random elements of it, the first one perhaps of its
/// square.
Problem inside_an_ideal(Random& random, std::uint32_t prime, std::size_t variables, std::size_t codimension,
                        std::size_t count, bool has_square) {
  Plains wider(codimension);
  for (Plain& generator : wider) generator = dense(random, variables, 1 + random.below(2));
  Plains generators(count);
  for (std::size_t j = 0; j < count; ++j) {
    for (const Plain& generator : wider) {
      const Plain cofactor = has_square && j == 0
                                 ? wider[random.below(codimension)] * dense(random, variables, 0) + generator
                                 : dense(random, variables, 1);
      generators[j] = std::move(generators[j]) + cofactor * generator;
    }
  }
  const PolynomialRing ring = graded_ring(prime, variables);
  return {ring, ideal_of(ring, generators), ideal_of(ring, wider)};
}

TEST(F4sat, MinorsOfCofactorsLieInTheSaturation) {
  Random random = seeded();
  std::map<bool, int> whole;
  for (int round = 0; round < rounds(60); ++round) {
    const std::size_t codimension = 1 + random.below(3);
    const std::size_t count = codimension + random.below(2);
    const bool has_square = round % 2 == 0;
    Loaded in(inside_an_ideal(random, random_characteristic(random), count + random.below(2), codimension,
                              count, has_square),
              round);
    if (in.by.empty()) continue;
    Minors minors = minors_of_cofactors(in.engine, in.ring, in.ideal, in.by, 20, 20, ample).value();
    if (minors.second_round)
      minors.rows = concatenated(minors.rows, second_minors(in.engine, in.ring, *minors.second_round, ample));
    const Polynomials larger = groebner_basis(in.engine, in.ring, concatenated(in.ideal, minors.rows));
    Polynomials wanted = unit_ideal(in.ring);
    for (const Polynomial& generator : in.by) {
      const Polynomials part =
          saturate_by_elimination(in.engine, in.ring, {in.ideal, false}, {generator}, false);
      ASSERT_TRUE(in.contains(part, minors.rows)) << "round " << round;
      wanted = intersection(in.engine, in.ring, wanted, part, Completion::sugar);
    }
    whole[has_square] += in.contains(larger, wanted) && minors.look_general ? 1 : 0;
  }
  EXPECT_GT(std::min(whole[false], whole[true]), rounds(6));
}

Plain determinant(std::vector<Plains> matrix, std::size_t variables) {
  const auto constant = [&](int value) { return term(value, std::vector<std::uint32_t>(variables)); };
  if (matrix.empty()) return constant(1);
  const Plains last = matrix.back();
  matrix.pop_back();
  Plain sum;
  for (std::size_t j = 0; j < last.size(); ++j) {
    std::vector<Plains> minor = matrix;
    for (Plains& row : minor) row.erase(row.begin() + static_cast<std::ptrdiff_t>(j));
    sum = std::move(sum) + constant(j % 2 == 0 ? 1 : -1) * last[j] * determinant(minor, variables);
  }
  return sum;
}

// Rows of different degrees, so that now the entries and now the minors are the longer factors.
TEST(F4sat, DeterminantsAreThoseOfPlainArithmetic) {
  Random random = seeded();
  for (int round = 0; round < rounds(30); ++round) {
    const std::size_t variables = 1 + random.below(4);
    const std::size_t order = 1 + random.below(4);
    std::vector<Plains> matrix(order, Plains(order));
    Plains entries;
    for (Plains& row : matrix) {
      const unsigned degree = 1 + random.below(3);
      for (Plain& entry : row) entries.push_back(entry = dense(random, variables, degree));
    }
    const Plain wanted = determinant(matrix, variables);
    const PolynomialRing ring = graded_ring(1073741827, variables);
    const Plains both_signs{wanted, term(-1, std::vector<std::uint32_t>(variables)) * wanted};
    Loaded in({ring, ideal_of(ring, entries), ideal_of(ring, both_signs)}, round);
    if (in.ideal.size() < entries.size() || in.by.empty()) continue;
    PolynomialMatrix rows(order);
    for (std::size_t i = 0; i < in.ideal.size(); ++i) rows[i / order].push_back(in.ideal[i]);
    const Polynomials found = Determinants(in.engine, in.ring, ample).maximal_minors(rows);
    ASSERT_EQ(found.size(), 1);
    const auto cancels = [&](const Polynomial& row) {
      return sum_of(in.engine, in.ring, {found[0], row}).is_zero();
    };
    ASSERT_EQ(std::ranges::count_if(in.by, cancels), 1) << "round " << round;
  }
}

// Too many equations for their few common zeros, so that the last steps bring mostly falls in degree.
TEST(F4sat, StepsThatStopAtAFallChangeNoBasis) {
  Random random = seeded();
  int stopped = 0;
  for (int round = 0; round < rounds(4); ++round) {
    constexpr std::size_t variables = 10;  // Enough for steps with over a hundred falls.
    const PolynomialRing ring = graded_ring(round == 0 ? 65521 : random_characteristic(random), variables);
    Plains space(variables - random.below(3));
    for (Plain& form : space) form = dense(random, variables, 1);
    Plains generators(variables + 1);
    for (Plain& generator : generators) {
      for (const Plain& form : space) generator = std::move(generator) + form * dense(random, variables, 1);
    }
    const Ideal ideal = ideal_of(ring, generators);
    Loaded in({ring, ideal, {}}, round);
    Options exact = with_method(Method::automatic);
    exact.proof = true;
    ASSERT_EQ(std_f4(ring, ideal, in.options), std_f4(ring, ideal, exact)) << "round " << round;
    stopped += in.reports("stopped at a fall");
  }
  EXPECT_GT(stopped, 0);
}

TEST(F4sat, FibresFindTheZerosOfTheSquares) {
  Random random = seeded();
  int found = 0;
  for (int round = 0; round < rounds(12); ++round) {
    const std::size_t variables = 3 + random.below(3);
    const unsigned squares = 1 + random.below(variables - 1);
    Loaded in(sum_of_squares(random, 1073741827, variables, squares, 2, round % 2 == 0), round);
    LargestComponents components(in.engine, in.ring, in.ideal, in.by, 10);
    std::optional<Polynomials> equations;
    for (double allowance = 1e4; !equations; allowance *= 2) equations = components.equations(allowance);
    if (equations->empty()) continue;  // A missing term can leave a fibre too few points.
    ++found;
    ASSERT_EQ(equations->size(), squares) << "round " << round;
    ASSERT_TRUE(in.contains(groebner_basis(in.engine, in.ring, *equations), concatenated(in.ideal, in.by)));
  }
  EXPECT_GT(found, rounds(8));
}

TEST(F4sat, FibresAndMinorsAreReplayedOverTheRationals) {
  Random random = seeded();
  for (const bool has_square : {false, true}) {
    Random twin = random;
    Problem exact = sum_of_squares(random, 0, 6, 3, 2, has_square);
    Problem modular = sum_of_squares(twin, 2147483629, 6, 3, 2, has_square);
    if (has_square) {
      exact.ideal.generators.pop_back();
      modular.ideal.generators.pop_back();
    }
    Options options = with_method(Method::f4sat);
    std::string progress;
    options.progress = [&](const std::string& line) { progress += line; };
    Plains lifted;
    for (const saturation::Polynomial& element : sat_f4(exact.ring, exact.ideal, exact.by, options))
      lifted.push_back(plain_of(exact.ring, element));
    EXPECT_EQ(std_f4(modular.ring, ideal_of(modular.ring, lifted)),
              sat_f4(modular.ring, modular.ideal, modular.by, with_method(Method::elimination)));
    EXPECT_NE(progress.find("Cramer"), std::string::npos);
  }
}

TEST(F4sat, TopFormsAgreeWithLinearizeColonIdeal) {
  Random random = seeded();
  int lifted = 0;
  for (int round = 0; round < rounds(100); ++round) {
    Loaded in(dense_problem(random, random_characteristic(random)), round);
    if (in.by.empty()) continue;
    F4 f4(in.engine, in.ring);
    f4.add_generators(in.ideal);
    f4.complete();
    TopFormSearch search(in.engine, in.ring, in.by.front());
    LinearizeColonIdeal linear(in.engine, in.ring, in.by);
    for (Degree bound = 0; bound <= 5; ++bound) {
      const std::optional<Polynomials> found = search.up_to(f4, bound, ample, 1);
      if (!found) break;
      const Polynomials wanted =
          linear(f4.basis(), staircase(in.ring, f4.basis().leads(), bound, 1000).value());
      ASSERT_EQ(found->size(), wanted.size()) << "round " << round;
      if (wanted.empty()) continue;
      ASSERT_TRUE(in.contains(sorted_by_lead(in.ring, wanted), *found)) << "round " << round;
      ++lifted;
      break;
    }
  }
  EXPECT_GT(lifted, rounds(20));
}

Plain form(Random& random, std::size_t variables, unsigned degree) {
  Plain result;
  for (const auto& [exponents, coefficient] : dense(random, variables - 1, degree)) {
    std::vector<std::uint32_t> homogeneous = exponents;
    homogeneous.push_back(degree - std::accumulate(exponents.begin(), exponents.end(), 0U));
    result[homogeneous] = coefficient;
  }
  return result;
}

// The colon ideal has new elements of two degrees, and the staircase has hundreds of monomials.
TEST(F4sat, LinearizeColonIdealFindsSeveralDegreesAtOnce) {
  Random random = seeded();
  for (int round = 0; round < rounds(20); ++round) {
    const std::size_t variables = 4 + random.below(2);
    Plains by(1 + random.below(2));
    for (Plain& generator : by) generator = form(random, variables, 1 + random.below(2));
    Plains generators;
    for (const unsigned degree : {3, 5}) {
      const Plain hidden = form(random, variables, degree);
      for (const Plain& generator : by) generators.push_back(hidden * generator);
    }
    const PolynomialRing ring = graded_ring(random_characteristic(random), variables);
    Loaded in({ring, ideal_of(ring, generators), ideal_of(ring, by)}, round);
    if (in.by.empty()) continue;
    const Polynomials basis = groebner_basis(in.engine, in.ring, in.ideal);
    const Basis reducers = in.reducers(basis);
    constexpr Degree bound = 7;
    const Polynomials found = LinearizeColonIdeal(in.engine, in.ring, in.by)(
        reducers, staircase(in.ring, reducers.leads(), bound, 1000).value());
    const Polynomials colon =
        reduce_basis(in.engine, in.ring, quotient(in.engine, in.ring, basis, in.by, Completion::sugar));
    Polynomials wanted = up_to_degree(in.ring, colon, bound);
    std::erase_if(wanted, [&](const Polynomial& row) { return reducers.leads().contains(row.lead()); });
    ASSERT_TRUE(leads_of(in.ring, sorted_by_lead(in.ring, found)) == leads_of(in.ring, wanted))
        << "round " << round;
    ASSERT_TRUE(in.contains(colon, found)) << "round " << round;
  }
}

TEST(F4sat, ProofsHoldForSaturatedIdealsOnly) {
  Random random = seeded();
  int at_infinity = 0;
  for (int round = 0; round < rounds(120); ++round) {
    Loaded in(dense_problem(random, random_characteristic(random)), round);
    if (in.by.empty()) continue;
    const Polynomials saturation = in.saturation();
    const Polynomials basis = groebner_basis(in.engine, in.ring, in.ideal);
    for (const Polynomials& ideal : {basis, saturation}) {
      const Verdict verdict = prove_saturated(in.engine, in.ring, in.reducers(ideal), in.by);
      if (!verdict.proof) continue;
      ASSERT_TRUE(in.contains(ideal, saturation)) << "round " << round << ", " << *verdict.proof;
      at_infinity += verdict.proof->starts_with("section at infinity") ? 1 : 0;
    }
  }
  EXPECT_GT(at_infinity, 0);
}

TEST(F4sat, APresentationIsSpannedByUnitsOnly) {
  Random random = seeded();
  std::map<bool, int> seen;
  for (int round = 0; round < rounds(60); ++round) {
    const std::size_t variables = 1 + random.below(4);
    Loaded in(with_component(random, random_characteristic(random), variables, variables), round);
    if (in.by.empty()) continue;
    const Polynomials basis = groebner_basis(in.engine, in.ring, in.ideal);
    const std::optional<Presentation> presentation = Presentation::of(in.engine, in.ring, basis);
    if (!presentation || is_unit_ideal(in.ring, basis) ||
        !is_zero_dimensional(in.ring, leads_of(in.ring, basis)))
      continue;
    const bool is_unit =
        is_unit_ideal(in.ring, groebner_basis(in.engine, in.ring, concatenated(basis, in.by)));
    ASSERT_EQ(presentation->is_spanned_by(in.by), is_unit) << "round " << round;
    ++seen[is_unit];
  }
  EXPECT_GT(std::min(seen[false], seen[true]), rounds(5));
}

}  // namespace
}  // namespace saturation::core::testing
