// Sparse-FGLM-colon. `basis` is a minimal Groebner basis of I as `Annihilator` needs it, the generators of J
// have no leads, and the result is the reduced lexicographic basis, or nothing if it is not zero-dimensional.
#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

std::optional<Polynomials> sparse_fglm_colon(Engine& engine, const Ring& ring, const Polynomials& basis,
                                             const Polynomials& by);

/// `is_finite` is asked, once, whether the saturation is zero-dimensional if the first powers do not show it.
std::optional<Polynomials> lexicographic_saturation(Engine& engine, const Ring& ring,
                                                    const Polynomials& basis, const Polynomials& by,
                                                    const std::function<bool()>& is_finite);

}  // namespace saturation::core
