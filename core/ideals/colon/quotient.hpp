// Colon ideals and intersections, as Groebner bases of the graph of a map. `basis` is a minimal Groebner
// basis of I, the generators of J have no leads, and results are reduced bases.
#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// How F4 completes the graph.
enum class Completion {
  hilbert_driven,  ///< Homogenised, with its Hilbert series known beforehand. The ring must be graded.
  sugar,
};

inline Completion natural_completion(const Ring& ring) {
  return ring.is_graded() ? Completion::hilbert_driven : Completion::sugar;
}

/// I : J, by one generator of J after another. If they are vectors of I's module, the result is an ideal.
Polynomials quotient(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomials& by,
                     Completion completion, bool are_vectors = false);

/// I : J, for all generators of J at once.
Polynomials quotient_at_once(Engine& engine, const Ring& ring, const Polynomials& basis,
                             const Polynomials& by, Completion completion);

/// The same from any generators of I, whose basis can be far harder than that of I : J. At the first new
/// elements it tries whether they give the saturation, with `patience` times the work so far. That must be 0
/// unless the ring is graded.
Polynomials quotient_of_generators(Engine& engine, const Ring& ring, const Polynomials& generators,
                                   const Polynomials& by, double patience);

Polynomials intersection(Engine& engine, const Ring& ring, const Polynomials& basis,
                         const Polynomials& other_basis, Completion completion);

}  // namespace saturation::core
