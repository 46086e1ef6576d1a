#pragma once

#include <gmpxx.h>
#include <vector>
#include "call/context.hpp"

namespace saturation::core {

/// The interval from numerator * 2^exponent to the next such number, which holds one root.
struct Isolated {
  mpz_class numerator;
  std::int64_t exponent;
  int first_sign;  ///< Of the polynomial at the lower end.
};

/// The positive roots of a squarefree polynomial, by Descartes' rule and bisection on all threads. No integer
/// times a power of two may be a root.
std::vector<Isolated> positive_roots(Context& context, const std::vector<mpz_class>& coefficients);

}  // namespace saturation::core
