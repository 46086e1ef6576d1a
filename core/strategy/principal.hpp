#pragma once

#include "exact/factors.hpp"
#include "strategy/question.hpp"

namespace saturation::core {

/// The answer for a principal ideal, which needs greatest common divisors and no Groebner basis; nothing if
/// the question is of another kind, or if FLINT could take long.
std::optional<PrincipalColon> solve_principal(Context& context, const Question& question);

}  // namespace saturation::core
