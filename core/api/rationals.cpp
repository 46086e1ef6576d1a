#include "api/rationals.hpp"

#include "api/solve.hpp"
#include "exact/division.hpp"
#include "f4/f4.hpp"
#include "modular/records.hpp"
#include "saturate/products.hpp"

namespace saturation {
namespace {

/// What identifies a question in a checkpoint. Any method, seed or number of threads may resume it.
std::string problem_record(const Question& question) {
  const Ring& ring = question.ring;
  Writer writer(RecordKind::problem);
  writer.word(static_cast<std::uint32_t>(question.operation));
  writer.word(question.radical ? 1 : 0);
  writer.word(ring.variables());
  writer.word(ring.ordering().forms.size());
  for (const Ordering::Form& form : ring.ordering().forms) {
    writer.word(form.size());
    for (const auto [variable, value] : form) {
      writer.word(variable);
      writer.long_word(value);
    }
  }
  for (const ExactPolynomials* polynomials : {&question.ideal, &question.by}) {
    writer.word(polynomials->size());
    for (const ExactPolynomial& polynomial : *polynomials) {
      writer.word(polynomial.size());
      for (std::size_t i = 0; i < polynomial.size(); ++i) {
        for (std::size_t variable = 0; variable < ring.variables(); ++variable)
          writer.word(ring.exponent(polynomial.support[i], variable));
        write_integer(writer, to_plain(polynomial.integers[i]));
      }
    }
  }
  return std::move(writer).finish();
}

RationalProblem problem_of(const Plan& plan) {
  return {plan.target,
          plan.inputs,
          [&plan](Engine& engine, const Rows& inputs) { return solve(engine, plan, inputs); },
          nullptr,
          nullptr,
          {}};
}

/// The exact verification that docs/guarantees.md derives. A failure may be due to an unlucky prime.
class Verifier {
 public:
  Verifier(Context& context, const Kernels& kernels, const Plan& plan)
      : context_(context),
        kernels_(kernels),
        plan_(plan),
        question_(plan.question),
        ring_(plan.target.bits(), Weights(plan.target.variables(), 1)),
        ideal_(repacked(question_.ring, ring_, question_.ideal)),
        by_(repacked(question_.ring, ring_, question_.by)),
        prime_(random_prime(context, plan.inputs)) {}

  bool verify(const ExactAnswer& answer) {
    Engine engine(context_, kernels_, prime_);
    const Rows inputs = load(engine, plan_.inputs);
    const ModularAnswer image = solve(engine, plan_, inputs);
    if (image.exponent != answer.exponent ||
        !reduces_to(engine.field, plan_.target, answer.basis, image.basis))
      return false;
    if (question_.radical) return is_radical_of_verified_ideal(answer.basis);

    const std::optional<ExactPolynomials> basis = verified_basis_of_ideal();
    if (!basis) return false;
    std::uint64_t power = question_.operation == Operation::basis ? 0 : 1;
    if (question_.is_saturation()) {
      const Rows modular_basis =
          groebner_basis(engine, ring_, repacked(plan_.work, ring_, plan_.ideal.of(inputs)));
      power = annihilating_power(engine, ring_, modular_basis, image.basis,
                                 repacked(plan_.work, ring_, plan_.by.of(inputs)));
    }
    return Division(context_, kernels_, ring_, *basis).absorbs(answer.basis, by_, power);
  }

 private:
  /// A Groebner basis of I that stays one modulo the prime. For homogeneous ideals, a Groebner basis that
  /// reduces the generators to zero and has the leads of a modular one generates the ideal (Arnold's
  /// theorem).
  std::optional<ExactPolynomials> verified_basis_of_ideal() {
    const Ring homogeneous(ring_.bits(), Weights(ring_.variables() + 1, 1));
    ExactPolynomials generators = repacked(ring_, homogeneous, ideal_);
    for (ExactPolynomial& generator : generators) {
      const Degree top = ring_.degree(generator.support[0]);
      for (std::size_t i = 0; i < generator.size(); ++i) {
        homogeneous.set(generator.support[i], ring_.variables(), top - ring_.degree(generator.support[i]));
      }
    }
    const auto complete = [&](Engine& engine, const Rows& rows) {
      return ModularAnswer{groebner_basis(engine, homogeneous, rows)};
    };
    const ExactPolynomials basis =
        solve_over_rationals(context_, kernels_, {homogeneous, generators, complete, nullptr, nullptr, {}})
            .basis;
    Engine engine(context_, kernels_, prime_);
    if (!reduces_to(engine.field, homogeneous, basis, complete(engine, load(engine, generators)).basis))
      return std::nullopt;
    const Division division(context_, kernels_, homogeneous, basis);
    if (!division.absorbs(generators) || !division.is_groebner_basis()) return std::nullopt;
    return repacked(homogeneous, ring_, basis);
  }

  /// The candidate is in shape position, and its eliminant is squarefree since it is so modulo the prime.
  bool is_radical_of_verified_ideal(const ExactPolynomials& candidate) {
    constexpr unsigned squarings = 32;
    Question question = question_;
    question.radical = false;
    const Plan plan(context_, question);
    const ExactAnswer ideal = solve_over_rationals(context_, kernels_, problem_of(plan));
    const Division division(context_, kernels_, plan.target, ideal.basis);
    const auto is_nilpotent = [&](const ExactPolynomial& polynomial) {
      return division.is_nilpotent(polynomial, squarings);
    };
    return Verifier(context_, kernels_, plan).verify(ideal) &&
           Division(context_, kernels_, plan.target, candidate).absorbs(ideal.basis) &&
           std::ranges::all_of(candidate, is_nilpotent);
  }

  Context& context_;
  const Kernels& kernels_;
  const Plan& plan_;
  const Question& question_;
  Ring ring_;
  ExactPolynomials ideal_;
  ExactPolynomials by_;
  std::uint32_t prime_;
};

bool is_verified(Context& context, const Kernels& kernels, const Plan& plan, const ExactAnswer& answer) {
  context.report("verifying over the rationals");
  const Context::Silence silence(context);
  try {
    return Verifier(context, kernels, plan).verify(answer);
  } catch (const Error& error) {
    if (is_about_problem(error)) return false;
    throw;
  }
}

}  // namespace

ExactAnswer answer_over_rationals(Context& context, const Kernels& kernels, const Plan& plan,
                                  const Options& options) {
  std::optional<Checkpoint> checkpoint;
  if (!options.checkpoint.empty()) checkpoint.emplace(options.checkpoint, problem_record(plan.question));
  RationalProblem problem = problem_of(plan);
  problem.executor = options.executor;
  problem.checkpoint = checkpoint ? &*checkpoint : nullptr;
  problem.progress = options.lifting_progress;
  for (;;) {
    ExactAnswer answer = solve_over_rationals(context, kernels, problem);
    if (!options.proof) return answer;
    if (is_verified(context, kernels, plan, answer)) {
      context.report("both inclusions verified over the rationals");
      return answer;
    }
  }
}

}  // namespace saturation
