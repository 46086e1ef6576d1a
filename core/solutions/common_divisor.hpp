#pragma once

#include "call/context.hpp"
#include "solutions/balls.hpp"

namespace saturation::core {

/// The greatest common divisor over the rationals, primitive and with a positive leading coefficient. `left`
/// is not zero.
///
/// The number of primes follows the height of the result. FLINT's follows that of the leading coefficients,
/// which are huge in a representation, while the points with a zero coordinate tend to be few and simple.
IntegerPolynomial common_divisor(const Context& context, const IntegerPolynomial& left,
                                 const IntegerPolynomial& right);

}  // namespace saturation::core
