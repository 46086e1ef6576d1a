#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// Generators of an ideal, in any form unless they are known to be a minimal Groebner basis.
struct Generators {
  Polynomials polynomials;
  bool is_basis = false;
};

/// Whether a polynomial without lead is a single term that is not zero.
inline bool is_term(const Polynomial& polynomial) {
  return polynomial.block->support.size() == 1 && polynomial.has_term(0);
}

/// The variable that a polynomial without lead is a multiple of, if it has no other term or factor.
inline std::optional<Index> as_variable(const Ring& ring, const Polynomial& polynomial) {
  const MonomialList& support = polynomial.block->support;
  if (support.size() != 1 || ring.count_variables(support[0]) != 1 || degree(ring, polynomial) < 0)
    return std::nullopt;
  Index found = 0;
  ring.for_each_exponent(support[0], [&](std::size_t variable, Exponent) { found = variable; });
  return found;
}

inline std::vector<Index> variables_among(const Ring& ring, const Polynomials& factors) {
  std::vector<Index> variables;
  for (const Polynomial& factor : factors) {
    if (const std::optional<Index> variable = as_variable(ring, factor)) variables.push_back(*variable);
  }
  return variables;
}

}  // namespace saturation::core
