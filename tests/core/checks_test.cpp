// Each check is fed a wrong answer, and each proof is seen to end a run.
#include "api/conversion.hpp"
#include "groebner/f4.hpp"
#include "ideals/proofs/proofs.hpp"
#include "ideals/saturate/top_form_search.hpp"
#include "rationals/verification.hpp"
#include "storage/records.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

Plain variable(std::size_t index) {
  std::vector<std::uint32_t> exponents(3);
  exponents.at(index) = 1;
  return term(1, exponents);
}

Plain number(const mpz_class& value) {
  return term(value, {0, 0, 0});
}

/// The traced program with its inputs, and with one row as its output.
Program with_output(Program program, const ExactPolynomials& inputs, const Polynomial& row) {
  for (const ExactPolynomial& input : inputs)
    std::ranges::transform(input.integers, std::back_inserter(program.inputs.emplace_back()), to_plain);
  program.outputs = {{row.block->coefficients->id, 0, 0, static_cast<Index>(row.block->support.size())}};
  program.prune();
  return program;
}

class Checks : public ::testing::Test {
 protected:
  [[nodiscard]] ExactPolynomials exact(std::uint32_t characteristic, const Plains& polynomials) {
    return packed(context, ring, characteristic, ideal_of(graded_ring(characteristic, 3), polynomials));
  }

  std::string proof_for(const Plains& ideal, const Plains& by) {
    Engine engine(context, kernels, 32003);
    const Polynomials generators = load(engine, exact(32003, ideal));
    const Polynomials divisors = load(engine, exact(32003, by));
    const Verdict verdict =
        prove_saturated(engine, ring, Basis(ring, groebner_basis(engine, ring, generators)), divisors);
    return verdict.proof.value_or("none");
  }

  const Plain x = variable(0);
  const Plain y = variable(1);
  const Plain z = variable(2);
  Options options = [] {
    Options proving = with_method(Method::automatic);
    proving.proof = true;
    return proving;
  }();
  Context context{options};
  Kernels kernels = select_kernels();
  Ring ring{8, Weights(3, 1)};
};

TEST_F(Checks, EachProofHoldsForSaturatedIdealsOnly) {
  const Plain circle = x * x + y * y + number(-1);
  const Plain root = x + number(-1);
  EXPECT_EQ(proof_for({x * y}, {z}), "coprime leading monomials");
  EXPECT_EQ(proof_for({x * y}, {x}), "none");
  EXPECT_EQ(proof_for({x * y}, {x * y}), "none");
  EXPECT_EQ(proof_for({x * root, y, z}, {x + number(1)}), "unit ideal");
  EXPECT_EQ(proof_for({x * root, y, z}, {root}), "none");
  EXPECT_EQ(proof_for({circle}, {x}), "section at infinity");
  EXPECT_EQ(proof_for({circle * root}, {root}), "none");
  EXPECT_EQ(proof_for({x * y * z + number(1)}, {x}), "Hilbert series");
  EXPECT_EQ(proof_for({x * x * y * z + x}, {x}), "none");
  EXPECT_EQ(proof_for({x * y + number(1)}, {x}), "Hilbert series");
  EXPECT_EQ(proof_for({x * x * y + x}, {x * z}), "none");
  // An embedded point, which only a late degree shows.
  EXPECT_EQ(proof_for({x * y * y * z, x * x * y * z, x * y * z * z}, {x + y + z}), "none");
}

TEST_F(Checks, TheVerifierRejectsEachKindOfWrongAnswer) {
  const Plains ideal{x * x * (y * y + number(-2)), x * (number(3) * x + y + z)};
  for (const Operation operation :
       {Operation::basis, Operation::saturation, Operation::saturation_with_exponent, Operation::quotient,
        Operation::elimination, Operation::intersection}) {
    const Plains by{operation == Operation::intersection ? x + number(5)
                                                         : (operation == Operation::elimination ? z : x)};
    const Question question{operation, 0,  ring, exact(0, ideal), exact(0, by), false, Method::automatic,
                            false,     {}, false};
    const Plan plan(context, question, true);
    Races::Winners winners;
    const ExactAnswer right = solve_over_rationals(context, kernels, rational_problem(plan, winners));
    // The verifier's prime is the first that a context with this seed draws.
    const auto accepts = [&](const std::function<void(ExactAnswer&, std::uint32_t prime)>& spoil) {
      Context first(options);
      Context second(options);
      ExactAnswer answer = right;
      spoil(answer, random_prime(first, plan.inputs));
      return is_verified(second, kernels, plan, winners, answer);
    };
    SCOPED_TRACE(static_cast<int>(operation));
    EXPECT_TRUE(accepts([](ExactAnswer&, std::uint32_t) {}));
    EXPECT_FALSE(accepts([](ExactAnswer& answer, std::uint32_t) { answer.basis.pop_back(); }));
    EXPECT_FALSE(accepts([](ExactAnswer& answer, std::uint32_t) { ++answer.exponent; }));
    EXPECT_FALSE(accepts([&](ExactAnswer& answer, std::uint32_t) { answer.basis = exact(0, {number(1)}); }));
    EXPECT_FALSE(
        accepts([](ExactAnswer& answer, std::uint32_t) { answer.basis.back().integers.back() += 1; }));
    // Only the division over the rationals can see this one.
    EXPECT_FALSE(accepts(
        [](ExactAnswer& answer, std::uint32_t prime) { answer.basis.back().integers.back() += prime; }));
  }
}

TEST_F(Checks, AReplayNoticesAnotherPivot) {
  // Modulo 101 the lead vanishes, and the one entry that is left lies in a column of the learnt block.
  const ExactPolynomials inputs = exact(0, {number(101) * x + y + z});
  Program program;
  Engine engine(context, kernels, 32003, &program.trace);
  const Polynomial result = adopt_basis(engine, ring, load(engine, inputs)).front();
  program = with_output(std::move(program), inputs, result);
  Algebra lucky(context, kernels, 103);
  EXPECT_TRUE(replay(lucky, program).values);
  Algebra unlucky(context, kernels, 101);
  EXPECT_FALSE(replay(unlucky, program).values);
}

TEST_F(Checks, ALiftedFormReplaysFromItsRecord) {
  const Plain factor = number(2) * x * y + z * z + x + number(7);
  const ExactPolynomials inputs = exact(0, {(x * x + number(3) * y + number(5)) * factor, factor});
  Program program;
  Engine engine(context, kernels, 32003, &program.trace);
  const Polynomials rows = load(engine, inputs);
  F4 f4(engine, ring);
  f4.add_generators({rows[0]});
  f4.complete();
  const Polynomials found = TopFormSearch(engine, ring, rows[1]).up_to(f4, 2, 1e9, 1).value_or(Polynomials{});
  ASSERT_EQ(found.size(), 1);
  program = with_output(std::move(program), inputs, found.front());
  Algebra other(context, kernels, 101);
  const Image image = replay(other, read_job(job_record(program)));
  ASSERT_TRUE(image.values);
  EXPECT_EQ(std::vector(image.values->data(), image.values->data() + image.values->size()),
            (std::vector<Element>{3, 5}));
}

TEST_F(Checks, AnUnluckySecondPrimeSpoilsNoProgram) {
  // Modulo the second prime, the target x y + 101 y^2 does not meet the reducer that brings in z^2 and z.
  constexpr std::uint32_t unlucky = 101;
  const ExactPolynomials inputs = exact(0, {y * y + z * z + z, x * y + number(unlucky) * y * y + number(1)});
  Program program;
  Engine engine(context, kernels, 32003, &program.trace);
  const Polynomials rows = load(engine, inputs);
  const Basis reducers(ring, adopt_basis(engine, ring, {rows[0]}));
  const Polynomial result = span_modulo(engine, ring, reducers, {rows[1]}).front();
  program = with_output(std::move(program), inputs, result);
  Algebra lucky(context, kernels, 103);
  ASSERT_TRUE(replay(lucky, program).values);
  Algebra algebra(context, kernels, unlucky);
  EXPECT_FALSE(refine(algebra, program).values);
}

}  // namespace
}  // namespace saturation::core::testing
