#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// The reduced lexicographic basis of the radical of a zero-dimensional ideal, from its own.
Polynomials zero_dimensional_radical(Engine& engine, const Ring& lexicographic, const Polynomials& basis);

/// For a reduced lexicographic basis of a zero-dimensional ideal.
bool is_in_shape_position(const Ring& ring, const Polynomials& basis);

/// A basis in shape position with each tail but the eliminant's multiplied by the eliminant's derivative, and
/// reduced.
Polynomials times_derivative(Engine& engine, const Ring& lexicographic, const Polynomials& basis);

/// For a lexicographic basis in shape position: for each ideal, whether it has no zero in common with the
/// basis.
std::vector<bool> lack_common_zeros(Engine& engine, const Ring& lexicographic, const Polynomials& basis,
                                    const std::vector<Polynomials>& ideals);

}  // namespace saturation::core
