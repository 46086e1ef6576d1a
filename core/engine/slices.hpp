// Parts of polynomials, and polynomials from parts. The coefficients are shared, not copied.
#pragma once

#include "engine/polynomial.hpp"

namespace saturation::core {

/// The terms of each polynomial whose monomials are selected. These must be neighbours in the polynomial's
/// support, and include its lead if it has one.
Polynomials slices(const Polynomials& polynomials, const std::function<bool(const Word*)>& is_selected);

/// The polynomials, which lack leads, with these descending leads above all their terms.
Polynomials attach_leads(const Ring& ring, Polynomials polynomials, const MonomialList& leads);

}  // namespace saturation::core
