#pragma once

#include "strategy/question.hpp"

namespace saturation::core {

/// Runs the job, and beside it a resultant if the question may be one. If that answers first, the job is
/// unwound and the basis returned, with exponents of 32 bits. No race may be under way.
std::optional<ExactPolynomials> resultant_beside(Context& context, const Question& question,
                                                 const std::function<void()>& job);

}  // namespace saturation::core
