#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// The normal form of a polynomial without a lead, from repeated squaring for each of its monomials. Plain
/// reduction would meet nearly every monomial below them. `basis` is a Groebner basis of an ideal.
Polynomial normal_form_by_squaring(Engine& engine, const Ring& ring, const Polynomials& basis,
                                   const Polynomial& polynomial);

}  // namespace saturation::core
