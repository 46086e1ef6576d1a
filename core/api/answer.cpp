#include "api/answer.hpp"

#include "api/conversion.hpp"
#include "exact/parameters.hpp"
#include "rationals/answer.hpp"
#include "strategy/principal.hpp"
#include "strategy/resultant.hpp"
#include "strategy/solve.hpp"

namespace saturation::core {
namespace {

void check_options(const Question& question, const Options& options) {
  const auto refuse = [](const char* message) { throw Error(Error::Kind::invalid_input, message); };
  if (options.threads == 0 || options.threads > most_threads)
    refuse("the number of threads is out of range; use 1 to 1024");
  if (options.radical && !question.is_lexicographic())
    refuse("the option \"radical\" is for colon_fglm and sat_fglm; leave it out");
  if (!question.characteristic.is_zero() && (!options.checkpoint.empty() || options.executor != nullptr)) {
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

/// A product with the zero ideal is zero.
void pack_divisors(Context& context, const Ideal& by, Question& question) {
  std::vector<Index>& groups = question.structure.groups;
  if (groups.empty()) question.by = packed(context, question.ring, question.characteristic, by);
  for (auto next = by.generators.begin(); Index & size : groups) {
    ExactPolynomials group = packed(context, question.ring, question.characteristic, {{next, next + size}});
    next += std::exchange(size, group.size());
    std::ranges::move(group, std::back_inserter(question.by));
  }
  if (std::ranges::count(groups, 0) > 0) question.by.clear();
  if (question.by.empty() || groups.size() == 1) groups.clear();
}

Answer answer_by_plan(Context& context, const Kernels& kernels, const Plan& plan, const Options& options) {
  if (plan.question.characteristic.is_zero()) {
    ExactAnswer exact = answer_over_rationals(context, kernels, plan, options);
    return {plan.target, {}, std::move(exact.basis), exact.exponent};
  }
  Races::Winners winners;
  if (plan.question.characteristic.is_large()) {
    Engine engine(context, kernels,
                  Arithmetic::modulo_large(context, kernels, plan.question.characteristic.large));
    ModularAnswer modular = solve(engine, plan, load_large(engine, plan.inputs), winners);
    Answer result{plan.target, {}, {}, modular.exponent};
    for (Polynomial& element : modular.basis) {
      context.poll(Cost::monomial, element.places());
      require_memory(element.places() * (engine.arithmetic->limbs() + 4) * sizeof(mp_limb_t));
      result.polynomials.push_back(large_form(plan.target, std::exchange(element, {})));
    }
    return result;
  }
  Engine engine(context, kernels, plan.question.characteristic.word);
  ModularAnswer modular = solve(engine, plan, load(engine, plan.inputs), winners);
  return {plan.target, std::move(modular.basis), {}, modular.exponent, modular.rests_on_points};
}

Answer answer_by_plans(Context& context, const Question& question, const Options& options) {
  const Kernels kernels = select_kernels();
  for (bool is_thorough = false;; is_thorough = true) {
    try {
      return answer_by_plan(context, kernels, Plan(context, question, is_thorough), options);
    } catch (const Plan::IsWorthRefining&) {
      context.report("factoring J, and starting again");
    } catch (const Plan::IsNoBasis&) {
      context.report("the generators are marked as a basis but are none; starting again");
      Question unmarked = question;
      unmarked.is_groebner_basis = false;
      return answer_by_plans(context, unmarked, options);
    }
  }
}

Answer answer_question(Context& context, const Question& question, const Options& options) {
  select_kernels();  // A wrong setting is an error on every route.
  if (std::optional<PrincipalColon> colon = solve_principal(context, question))
    return {question.ring, {}, {std::move(colon->generator)}, colon->exponent};
  std::optional<Answer> found;
  std::optional<ExactPolynomials> resultant =
      resultant_beside(context, question, [&] { found = answer_by_plans(context, question, options); });
  return found ? std::move(*found) : Answer{question.ring.with_bits(32), {}, std::move(resultant).value()};
}

void reduce_over_field(Context& context, const Question& question, Answer& answer) {
  for (const Polynomial& element : std::exchange(answer.modular, {}))
    answer.polynomials.push_back(exact_form(answer.ring, element));
  context.report("reducing over the field of the parameters");
  const Index parameters = question.structure.parameters;
  if (question.is_lexicographic()) {
    // The leading term in the parameters is made monic, so every route must order them alike.
    const Ring ring = answer.ring.reordered(
        in_blocks(Ordering::lexicographic(answer.ring.variables() - parameters),
                  answer.ring.variables() - parameters, Ordering::degree_reverse_lexicographic(parameters)),
        answer.ring.weights());
    answer.polynomials = repacked(std::exchange(answer.ring, ring), ring, std::move(answer.polynomials));
  }
  answer.polynomials = reduce_over_parameters(context, answer.ring, question.characteristic.word, parameters,
                                              std::move(answer.polynomials));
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
                        ring,
                        Ring(bits, ring.ordering, weights, structure.rank, extension),
                        {},
                        {},
                        ideal.is_groebner_basis,
                        options.method,
                        options.radical,
                        structure,
                        has_functions && !options.proof};
      check_options(question, options);
      if (!context) {
        context.emplace(options);
        context->meter().appoint(structure.referee);
        context->report("threads: ", context->threads());
      }
      question.ideal = packed(*context, question.ring, ring, ideal);
      pack_divisors(*context, by, question);
      Answer result = answer_question(*context, question, options);
      if (has_functions) reduce_over_field(*context, question, result);
      context->arena()->trim();
      if (!result.modular.empty()) result.arena = context->arena();
      context->report_phases();
      context->report("done, ", result.modular.size() + result.polynomials.size(), " elements; counted work ",
                      context->all_work() * 1e-9, " s");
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

std::size_t Answer::terms() const {
  std::size_t count = 0;
  for (const Polynomial& element : modular) count += element.places() + 1;
  for (const ExactPolynomial& polynomial : polynomials) count += polynomial.size();
  return count;
}

BasisWithExponent unpacked(Answer answer, const Characteristic& characteristic, const Options& options) {
  require_memory(answer.terms() * (sizeof(std::uint32_t) * answer.ring.variables() + sizeof(std::int64_t)));
  const Cancellation cancellation(options);
  BasisWithExponent result{{}, answer.exponent};
  for (std::size_t i = 0; i < answer.modular.size() + answer.polynomials.size(); ++i) {
    cancellation.check();
    result.basis.push_back(unpacked(answer.ring, characteristic,
                                    answer.modular.empty() ? std::move(answer.polynomials[i])
                                                           : exact_form(answer.ring, answer.modular[i])));
  }
  return result;
}

}  // namespace saturation::core
