#include "api/answer.hpp"

#include "api/conversion.hpp"
#include "api/rationals.hpp"
#include "exact/parameters.hpp"
#include "strategy/principal.hpp"
#include "strategy/solve.hpp"

namespace saturation {
namespace {

void check_options(const Question& question, const Options& options) {
  constexpr unsigned most_threads = 1024;
  const auto refuse = [](const char* message) { throw Error(Error::Kind::invalid_input, message); };
  if (options.threads == 0 || options.threads > most_threads)
    refuse("the number of threads is out of range; use 1 to 1024");
  if (options.radical && !question.is_lexicographic())
    refuse("the option \"radical\" is for colon_fglm and sat_fglm; leave it out");
  if (question.characteristic != 0 && (!options.checkpoint.empty() || options.executor != nullptr)) {
    refuse(
        "checkpoints and executors share out the primes of a run over the rationals; leave them out in "
        "positive characteristic");
  }
  if (options.method == Method::colon && !question.is_lexicographic()) {
    refuse("the method \"colon\" is for colon_fglm and sat_fglm; use \"auto\"");
  }
  if (options.method != Method::automatic && options.method != Method::colon && !question.is_saturation()) {
    refuse("the methods \"f4sat\", \"elimination\" and \"bayer\" compute saturations only; use \"auto\"");
  }
}

Answer answer_by_plan(Context& context, const Kernels& kernels, const Plan& plan, const Options& options) {
  if (plan.question.characteristic == 0) {
    ExactAnswer exact = answer_over_rationals(context, kernels, plan, options);
    return {plan.target, {}, std::move(exact.basis), exact.exponent};
  }
  Engine engine(context, kernels, plan.question.characteristic);
  Races::Winners winners;
  ModularAnswer modular = solve(engine, plan, load(engine, plan.inputs), winners);
  return {plan.target, std::move(modular.basis), {}, modular.exponent, modular.rests_on_points};
}

Answer answer_question(Context& context, const Question& question, const Options& options) {
  const Kernels kernels = select_kernels();
  if (std::optional<PrincipalColon> colon = solve_principal(context, question))
    return {question.ring, {}, {std::move(colon->generator)}, colon->exponent};
  try {
    return answer_by_plan(context, kernels, Plan(context, question, false), options);
  } catch (const Plan::IsWorthRefining&) {
    context.report("factoring J, and starting again");
  }
  return answer_by_plan(context, kernels, Plan(context, question, true), options);
}

void reduce_over_field(Context& context, const Question& question, Answer& answer) {
  for (const Row& row : std::exchange(answer.rows, {}))
    answer.polynomials.push_back(from_row(answer.ring, row));
  context.report("reducing over the field of the parameters");
  answer.polynomials = reduce_over_parameters(context, answer.ring, question.characteristic,
                                              question.structure.parameters, std::move(answer.polynomials));
  answer.ring = answer.ring.with_bits(32);
}

}  // namespace

// Starts with the narrowest exponents that are likely to suffice, four times the degree of the input, and
// starts again whenever they do not.
Answer answer(Operation operation, const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
              const Options& options, const Structure& structure) {
  const bool has_functions = structure.has_functions();
  const std::uint64_t degree = check_input(ring, {&ideal, &by});
  const Extension extension{static_cast<Index>(ring.variables - 1),
                            std::max<Index>(structure.algebraic_degree, 1)};
  const std::size_t weighted = ring.variables - (extension.degree > 1 ? 1 : 0);
  Weights weights = degree_weights(ring.ordering, weighted).value_or(Weights(weighted, 1));
  weights.resize(ring.variables);
  std::optional<Context> context;
  for (unsigned bits = degree < 32 ? 8 : (degree < 8192 ? 16 : 32); bits <= 32; bits *= 2) {
    try {
      Question question{operation,
                        ring.characteristic,
                        Ring(bits, ring.ordering, weights, structure.rank, extension),
                        {},
                        {},
                        ideal.is_groebner_basis,
                        options.method,
                        options.radical,
                        structure,
                        has_functions && !options.proof};
      check_options(question, options);
      if (!context) context.emplace(options).report("threads: ", options.threads);
      question.ideal = packed(*context, question.ring, ring.characteristic, ideal);
      question.by = packed(*context, question.ring, ring.characteristic, by);
      Answer result = answer_question(*context, question, options);
      if (has_functions) reduce_over_field(*context, question, result);
      context->arena()->trim();
      context->report_phases();
      context->report("done, ", result.rows.size() + result.polynomials.size(), " elements; counted work ",
                      context->work() * 1e-9, " s");
      return result;
    } catch (const ExponentOverflow&) {
      if (context) context->report("an exponent outgrew ", bits - 1, " bits");
    } catch (const std::length_error&) {
      throw std::bad_alloc();
    }
  }
  throw Error(Error::Kind::limit,
              "exponent overflow: an exponent reached 2^31; substitute a new variable for a high power");
}

BasisWithExponent unpacked(Answer answer, std::uint32_t characteristic, const Options& options) {
  BasisWithExponent result{{}, answer.exponent};
  for (std::size_t i = 0; i < answer.rows.size() + answer.polynomials.size(); ++i) {
    if (options.cancel != nullptr && *options.cancel) throw Error(Error::Kind::interrupted, "interrupted");
    result.basis.push_back(unpacked(
        answer.ring, characteristic,
        answer.rows.empty() ? std::move(answer.polynomials[i]) : from_row(answer.ring, answer.rows[i])));
  }
  return result;
}

}  // namespace saturation
