#pragma once

#include "numeric/actions/action.hpp"
#include "numeric/actions/recurrences.hpp"

namespace SATURATION_MODEL {

/// The shortest recurrences between the start vectors, exactly, by a block form of Danilevsky's method. The
/// action is that of one variable on vectors of one component, and knows every product. Nothing if it
/// gives up.
///
/// The multiples of the start vectors by powers of the variable replace the monomials in the basis, a block
/// at a time. The monomials form chains under the variable, each with one dense row. Short chains go first,
/// so the dense rows soon become few, while Wiedemann's method pays for all of them to the end.
std::optional<RecurrentSequence> danilevsky(Algebra& algebra, const Action& action);

}  // namespace SATURATION_MODEL
