#include "strategy/principal.hpp"

#include "strategy/shares.hpp"

namespace saturation {

std::optional<PrincipalColon> solve_principal(Context& context, const Question& question) {
  if (question.method != Method::automatic || question.is_lexicographic() || question.ideal.size() != 1)
    return std::nullopt;
  const ExactPolynomial& generator = question.ideal.front();
  const auto is_cheap = [&](const ExactPolynomial& polynomial) {
    return gcd_cost(question.ring, polynomial) <= shares::longest_uninterrupted;
  };
  const auto is_term = [](const ExactPolynomial& polynomial) { return polynomial.size() == 1; };
  std::optional<PrincipalColon> colon;
  if (question.operation == Operation::basis) {
    colon = {generator, 0};
  } else if ((question.is_saturation() || question.operation == Operation::quotient) &&
             !question.by.empty() && !question.ring.is_module() &&
             (std::ranges::any_of(question.by, is_term) ||
              (is_cheap(generator) && std::ranges::all_of(question.by, is_cheap)))) {
    colon = principal_colon(context, question.ring, question.characteristic, generator, question.by,
                            question.is_saturation());
  }
  if (!colon) return std::nullopt;
  context.report("principal ideal, by greatest common divisors");
  normalise(question.characteristic, colon->generator);
  return colon;
}

}  // namespace saturation
