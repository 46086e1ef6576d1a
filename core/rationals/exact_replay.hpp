// A trace holds over the rationals too. Where it does little beyond copying tall coefficients, one replay in
// exact arithmetic costs far less than the thousands of primes that those need.
#pragma once

#include "call/sideline.hpp"
#include "numeric/lifting/lifter.hpp"

namespace saturation::core {

/// An estimate of the operations on coefficients in a replay; infinite if a step has no exact form.
double exact_operations(const Program& program);

/// The outputs of such a program, as primitive polynomials. Nothing if the rationals do not follow the trace.
std::optional<std::vector<Lifter::Lifted>> replay_exactly(const Program& program, Allowance& allowance);

}  // namespace saturation::core
