// Parts of rows, and rows from parts. The coefficients are shared, not copied.
#pragma once

#include "poly/block.hpp"

namespace saturation {

/// The terms of each row whose monomials are selected. These must be neighbours in the row's support, and
/// include its lead if it has one.
Rows slices(const Rows& rows, const std::function<bool(const Word*)>& is_selected);

/// The rows, which lack leads, with these descending leads above all their terms.
Rows attach_leads(const Ring& ring, Rows rows, const MonomialList& leads);

}  // namespace saturation
