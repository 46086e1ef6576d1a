// Pairs of polynomials a and b as t a + b, for an ordering that eliminates t, so that linear algebra on the
// first carries the second along.
#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// Lists of one length, which stand for the sums of their i-th polynomials.
using Summands = std::vector<Polynomials>;

/// The matrix with the targets t a + b, in a ring that has t as its last variable.
MacaulayMatrix paired_matrix(Engine& engine, const Ring& extended, const Basis& reducers, const Summands& a,
                             const Summands& b);

Summands transfer(const Ring& source, const Ring& target, Summands summands);

/// A basis of those combinations of the sums for which the same combination of the remainders is zero.
Polynomials without_remainder(Engine& engine, const Ring& ring, const Summands& sums,
                              const Summands& remainders);

}  // namespace saturation::core
