#include "rationals/verification.hpp"

#include "engine/products.hpp"
#include "exact/division.hpp"
#include "groebner/f4.hpp"

namespace saturation::core {
namespace {

class Verifier {
 public:
  Verifier(Context& context, const Kernels& kernels, const Plan& plan, Races::Winners& winners)
      : context_(context),
        kernels_(kernels),
        plan_(plan),
        winners_(winners),
        question_(plan.question),
        ring_(Ring(plan.target.bits(), Weights(plan.target.variables(), 1)).with_rank(plan.target.rank())),
        ideal_(repacked(question_.ring, ring_, question_.ideal)),
        by_(repacked(question_.ring, ring_, question_.by)),
        prime_(random_prime(context, plan.inputs)) {}

  bool verify(const ExactAnswer& answer) {
    Engine engine(context_, kernels_, prime_);
    const Polynomials inputs = load(engine, plan_.inputs);
    context_.report("proof: comparing with an exact run modulo ", prime_);
    const ModularAnswer image = silently([&] { return solve(engine, plan_, inputs, winners_); });
    if (image.exponent != answer.exponent ||
        !reduces_to(context_, engine.prime(), plan_.target, answer.basis, image.basis))
      return false;
    if (question_.radical) return is_radical_of_verified_ideal(answer.basis);
    switch (question_.operation) {
      case Operation::basis:
      case Operation::elimination:
        return absorbs(ideal_, answer.basis, 0);
      case Operation::intersection:
        return absorbs(ideal_, answer.basis, 0) && absorbs(by_, answer.basis, 0);
      case Operation::quotient:
      case Operation::quotient_by_module:
      case Operation::lexicographic_colon:
        return absorbs(ideal_, answer.basis, 1);
      case Operation::saturation:
      case Operation::saturation_with_exponent:
      case Operation::lexicographic_saturation:
      case Operation::representation:
        break;
    }
    const Polynomials basis = silently(
        [&] { return groebner_basis(engine, ring_, repacked(plan_.work, ring_, plan_.ideal.of(inputs))); });
    return absorbs(ideal_, answer.basis,
                   annihilating_power(engine, ring_, basis, image.basis,
                                      repacked(plan_.work, ring_, plan_.by.of(inputs))));
  }

 private:
  template <class Job>
  std::invoke_result_t<Job> silently(const Job& job) {
    const Context::Silence silence(context_);
    return job();
  }

  /// Whether this power of J takes the candidate into the ideal of the generators.
  bool absorbs(const ExactPolynomials& generators, const ExactPolynomials& candidate, std::uint64_t power) {
    const std::optional<ExactPolynomials> basis = verified_basis(generators);
    context_.report("proof: dividing the answer times J^", power, " over the rationals");
    return basis && Division(context_, ring_, *basis).absorbs(candidate, by_, power);
  }

  /// A Groebner basis of the ideal that stays one modulo the prime. For homogeneous ideals, a Groebner basis
  /// that reduces the generators to zero and has the leads of a modular one generates the ideal (Arnold's
  /// theorem).
  std::optional<ExactPolynomials> verified_basis(const ExactPolynomials& ideal) {
    context_.report("proof: lifting a basis of the input");
    const Ring homogeneous = ring_.reordered(Weights(ring_.variables() + 1, 1));
    ExactPolynomials generators = repacked(ring_, homogeneous, ideal);
    for (ExactPolynomial& generator : generators) {
      const Degree top = ring_.degree(generator.support[0]);
      for (std::size_t i = 0; i < generator.size(); ++i) {
        homogeneous.set(generator.support[i], ring_.variables(), top - ring_.degree(generator.support[i]));
      }
    }
    const auto complete = [&](Engine& engine, const Polynomials& rows) {
      return ModularAnswer{silently([&] { return groebner_basis(engine, homogeneous, rows); })};
    };
    const ExactPolynomials basis = silently([&] {
      return solve_over_rationals(context_, kernels_,
                                  {homogeneous, generators, complete, nullptr, nullptr, {}})
          .basis;
    });
    Engine engine(context_, kernels_, prime_);
    if (!reduces_to(context_, engine.prime(), homogeneous, basis,
                    complete(engine, load(engine, generators)).basis))
      return std::nullopt;
    context_.report("proof: Buchberger's criterion over the rationals on ", basis.size(), " elements");
    const Division division(context_, homogeneous, basis);
    if (!division.absorbs(generators) || !division.is_groebner_basis()) return std::nullopt;
    return repacked(homogeneous, ring_, basis);
  }

  /// The candidate lies between the ideal and its radical, and is all of that since it is so modulo the
  /// prime.
  bool is_radical_of_verified_ideal(const ExactPolynomials& candidate) {
    constexpr unsigned squarings = 32;
    Question question = question_;
    question.radical = false;
    const Plan plan(context_, question, true);
    const ExactAnswer ideal =
        silently([&] { return solve_over_rationals(context_, kernels_, rational_problem(plan, winners_)); });
    const Division division(context_, plan.target, ideal.basis);
    const auto is_nilpotent = [&](const ExactPolynomial& polynomial) {
      return division.is_nilpotent(polynomial, squarings);
    };
    return Verifier(context_, kernels_, plan, winners_).verify(ideal) &&
           Division(context_, plan.target, candidate).absorbs(ideal.basis) &&
           std::ranges::all_of(candidate, is_nilpotent);
  }

  Context& context_;
  const Kernels& kernels_;
  const Plan& plan_;
  Races::Winners& winners_;
  const Question& question_;
  Ring ring_;
  ExactPolynomials ideal_;
  ExactPolynomials by_;
  std::uint32_t prime_;
};

}  // namespace

RationalProblem rational_problem(const Plan& plan, Races::Winners& winners) {
  const auto run = [&](Engine& engine, const Polynomials& inputs) {
    return solve(engine, plan, inputs, winners);
  };
  return {plan.target,
          plan.inputs,
          run,
          nullptr,
          nullptr,
          {},
          plan.question.drops_redundant ? plan.question.structure.parameters : 0};
}

bool is_verified(Context& context, const Kernels& kernels, const Plan& plan, Races::Winners& winners,
                 const ExactAnswer& answer) {
  try {
    return Verifier(context, kernels, plan, winners).verify(answer);
  } catch (const Error& error) {
    if (is_about_problem(error)) return false;
    throw;
  }
}

}  // namespace saturation::core
