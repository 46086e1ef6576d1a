#pragma once

#include "call/context.hpp"
#include "solutions/balls.hpp"

namespace saturation::core {

// The roots of a squarefree polynomial, which must outlive them.

Roots real_roots(Context& context, const IntegerPolynomial& polynomial);
Roots complex_roots(Context& context, const IntegerPolynomial& polynomial);
std::vector<mpq_class> rational_roots(Context& context, const IntegerPolynomial& polynomial);

class ZeroRoot : public Root {
  Ball ball(slong /*bits*/) override { return {}; }
};

}  // namespace saturation::core
