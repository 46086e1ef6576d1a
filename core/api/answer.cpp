#include "api/answer.hpp"

#include "api/conversion.hpp"
#include "api/rationals.hpp"
#include "api/solve.hpp"
#include "exact/factors.hpp"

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

/// A principal ideal needs greatest common divisors, not a Groebner basis.
std::optional<Answer> answer_principal(const Context& context, Question& question) {
  if (question.method != Method::automatic || question.is_lexicographic() || question.ideal.size() != 1)
    return std::nullopt;
  std::optional<PrincipalColon> colon;
  if (question.operation == Operation::basis) {
    colon = {std::move(question.ideal.front()), 0};
  } else if (!question.by.empty()) {
    colon = principal_colon(context, question.ring, question.characteristic, question.ideal.front(),
                            question.by, question.is_saturation());
  }
  if (!colon) return std::nullopt;
  context.report("principal ideal, by greatest common divisors");
  make_primitive(colon->generator.integers);
  if (std::vector<Element>& residues = colon->generator.residues;
      !residues.empty() && residues.front() != 1) {
    const Field field(question.characteristic);
    const Element scale = field.inverse(residues.front());
    for (Element& residue : residues) residue = field.multiply(residue, scale);
  }
  Answer result{question.ring, {}, {}, colon->exponent};
  result.polynomials.push_back(std::move(colon->generator));
  return result;
}

Answer answer_question(Context& context, Question question, const Options& options) {
  const Kernels kernels = select_kernels();
  if (std::optional<Answer> result = answer_principal(context, question)) return std::move(*result);
  const Plan plan(context, question);
  if (question.characteristic == 0) {
    ExactAnswer exact = answer_over_rationals(context, kernels, plan, options);
    return {plan.target, {}, std::move(exact.basis), exact.exponent};
  }
  Engine engine(context, kernels, question.characteristic);
  ModularAnswer modular = solve(engine, plan, load(engine, plan.inputs));
  return {plan.target, std::move(modular.basis), {}, modular.exponent};
}

}  // namespace

// Starts with the narrowest exponents that are likely to suffice, and starts again whenever they do not.
Answer answer(Operation operation, const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
              const Options& options) {
  const std::uint64_t degree = check_input(ring, {&ideal, &by});
  const Weights weights = degree_weights(ring.ordering, ring.variables).value_or(Weights(ring.variables, 1));
  std::optional<Context> context;
  for (unsigned bits = degree < 64 ? 8 : (degree < 16384 ? 16 : 32); bits <= 32; bits *= 2) {
    try {
      Question question{operation,
                        ring.characteristic,
                        Ring(bits, ring.ordering, weights),
                        {},
                        {},
                        ideal.is_groebner_basis,
                        options.method,
                        options.radical};
      check_options(question, options);
      if (!context) context.emplace(options).report("threads: ", options.threads);
      question.ideal = packed(*context, question.ring, ring.characteristic, ideal);
      question.by = packed(*context, question.ring, ring.characteristic, by);
      Answer result = answer_question(*context, std::move(question), options);
      context->arena()->trim();
      context->report("done, ", result.rows.size() + result.polynomials.size(), " elements");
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

}  // namespace saturation
