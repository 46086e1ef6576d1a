#include "strategy/principal.hpp"

#include "exact/parameters.hpp"
#include "strategy/policy.hpp"

namespace saturation::core {

namespace {

/// Over rational functions, a factor in the parameters alone is a unit, and must not count in the exponent.
ExactPolynomial without_units(Context& context, const Question& question, const ExactPolynomial& polynomial) {
  if (!question.structure.has_functions()) return polynomial;
  return repacked(question.ring.with_bits(32), question.ring,
                  reduce_over_parameters(context, question.ring, question.characteristic.word,
                                         question.structure.parameters, {polynomial}))
      .front();
}

}  // namespace

std::optional<PrincipalColon> solve_principal(Context& context, const Question& question) {
  if (question.method != Method::automatic || question.is_lexicographic() || question.ideal.size() != 1 ||
      !question.structure.groups.empty())
    return std::nullopt;
  const ExactPolynomial& generator = question.ideal.front();
  const auto is_cheap = [&](const ExactPolynomial& polynomial) {
    return gcd_cost(question.ring, polynomial) <= policy::longest_uninterrupted;
  };
  const auto is_term = [](const ExactPolynomial& polynomial) { return polynomial.size() == 1; };
  std::optional<PrincipalColon> colon;
  if (question.operation == Operation::basis) {
    colon = {generator, 0};
  } else if ((question.is_saturation() || question.operation == Operation::quotient) &&
             !question.by.empty() && !question.ring.is_module() &&
             (std::ranges::any_of(question.by, is_term) ||
              (is_cheap(generator) && std::ranges::all_of(question.by, is_cheap)))) {
    colon =
        principal_colon(context, question.ring, question.characteristic,
                        without_units(context, question, generator), question.by, question.is_saturation());
  }
  if (!colon) return std::nullopt;
  context.report("principal ideal, by greatest common divisors");
  normalise(question.characteristic, colon->generator);
  return colon;
}

}  // namespace saturation::core
