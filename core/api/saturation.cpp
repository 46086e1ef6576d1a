#include "saturation/saturation.hpp"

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
std::optional<BasisWithExponent> answer_principal(const Context& context, const Question& question) {
  if (question.method != Method::automatic || question.is_lexicographic() || question.ideal.size() != 1)
    return std::nullopt;
  std::optional<PrincipalColon> colon;
  if (question.operation == Operation::basis) {
    colon = {question.ideal.front(), 0};
  } else if (!question.by.empty()) {
    colon = principal_colon(context, question.ring, question.characteristic, question.ideal.front(),
                            question.by, question.is_saturation());
  }
  if (!colon) return std::nullopt;
  context.report("principal ideal, by greatest common divisors");
  make_primitive(colon->generator.integers);
  BasisWithExponent result{{}, colon->exponent};
  result.basis.push_back(unpacked(question.ring, question.characteristic, std::move(colon->generator)));
  return result;
}

BasisWithExponent answer(Context& context, const Question& question, const Options& options) {
  const Kernels kernels = select_kernels();
  if (std::optional<BasisWithExponent> result = answer_principal(context, question))
    return std::move(*result);
  const Plan plan(context, question);
  BasisWithExponent result;
  if (question.characteristic == 0) {
    ExactAnswer exact = answer_over_rationals(context, kernels, plan, options);
    for (ExactPolynomial& polynomial : exact.basis)
      result.basis.push_back(unpacked(plan.target, 0, std::move(polynomial)));
    result.exponent = exact.exponent;
    return result;
  }
  ModularAnswer modular;
  {
    Engine engine(context, kernels, question.characteristic);
    modular = solve(engine, plan, load(engine, plan.inputs));
  }
  result = {GroebnerBasis(modular.basis.size()), modular.exponent};
  context.parallel_ranges(modular.basis.size(), 64, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      context.check_interrupt();
      result.basis[i] =
          unpacked(plan.target, question.characteristic, from_row(plan.target, modular.basis[i]));
    }
  });
  return result;
}

/// Starts with the narrowest exponents that are likely to suffice, and starts again whenever they do not.
BasisWithExponent answer_with_growing_exponents(Operation operation, const PolynomialRing& given,
                                                const Ideal& ideal, const Ideal& by, const Options& options) {
  const std::uint64_t degree = check_input(given, {&ideal, &by});
  const Weights weights =
      degree_weights(given.ordering, given.variables).value_or(Weights(given.variables, 1));
  std::optional<Context> context;
  for (unsigned bits = degree < 64 ? 8 : (degree < 16384 ? 16 : 32); bits <= 32; bits *= 2) {
    try {
      Question question{operation,
                        given.characteristic,
                        Ring(bits, given.ordering, weights),
                        {},
                        {},
                        ideal.is_groebner_basis,
                        options.method,
                        options.radical};
      check_options(question, options);
      if (!context) context.emplace(options);
      question.ideal = packed(*context, question.ring, given.characteristic, ideal);
      question.by = packed(*context, question.ring, given.characteristic, by);
      BasisWithExponent result = answer(*context, question, options);
      context->report("done, ", result.basis.size(), " elements");
      return result;
    } catch (const ExponentOverflow&) {
      if (context) context->report("an exponent outgrew ", bits - 1, " bits");
    }
  }
  throw Error(Error::Kind::limit,
              "exponent overflow: an exponent reached 2^31; substitute a new variable for a high power");
}

BasisWithExponent run(Operation operation, const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                      const Options& options) {
  const char* const advice = "out of memory; allow the process more, or try fewer threads or another method";
  try {
    return answer_with_growing_exponents(operation, ring, ideal, by, options);
  } catch (const std::bad_alloc&) {
    throw Error(Error::Kind::out_of_memory, advice);
  } catch (const std::length_error&) {
    throw Error(Error::Kind::out_of_memory, advice);
  }
}

}  // namespace

GroebnerBasis std_f4(const PolynomialRing& ring, const Ideal& ideal, const Options& options) {
  return run(Operation::basis, ring, ideal, {}, options).basis;
}

GroebnerBasis sat_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                     const Options& options) {
  return run(Operation::saturation, ring, ideal, by, options).basis;
}

BasisWithExponent sat_f4_with_exp(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                                  const Options& options) {
  return run(Operation::saturation_with_exponent, ring, ideal, by, options);
}

GroebnerBasis quotient_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                          const Options& options) {
  return run(Operation::quotient, ring, ideal, by, options).basis;
}

GroebnerBasis colon_fglm(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                         const Options& options) {
  return run(Operation::lexicographic_colon, ring, ideal, by, options).basis;
}

GroebnerBasis sat_fglm(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                       const Options& options) {
  return run(Operation::lexicographic_saturation, ring, ideal, by, options).basis;
}

}  // namespace saturation
