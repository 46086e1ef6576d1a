#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// The reduced lexicographic basis of the radical of a zero-dimensional ideal, from its own.
Rows zero_dimensional_radical(Engine& engine, const Ring& lexicographic, const Rows& basis);

/// The squarefree part of the one row of `polynomial`, whose columns are the powers with these descending
/// exponents. Its columns are all powers from its degree down.
ReducedRows squarefree_row(Algebra& algebra, const ReducedRows& polynomial,
                           const std::vector<Index>& exponents);

}  // namespace saturation
