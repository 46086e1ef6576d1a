// Generators that were sums of fractions before their denominators were cleared.
#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// For each generator, the power of each factor in its denominator.
using Denominators = std::vector<std::vector<Exponent>>;

/// A guess from a random plane. A sum of fractions over the powers p_j, times their product, lies in the
/// ideal of any two of them. The ring is no module and has no extension, and the factors have no leads.
Denominators guess_denominators(Engine& engine, const Ring& ring, const Polynomials& generators,
                                const Polynomials& factors);

/// An ideal with the inverses of some factors as further variables. Eliminating those saturates by these
/// factors.
struct WithInverses {
  Ring ring;  ///< Reverse lexicographic, with the inverses as the largest variables, though they come last.
  Polynomials generators;
  std::vector<Index> inverted;  ///< The numbers of the factors.
  Degree degree = 0;            ///< The largest among the generators that were rewritten.
  Degree former_degree = 0;     ///< And among what they were.
};

/// Writes each generator as its sum of fractions, if it is one and that has a lower degree. This is exact for
/// any guess.
WithInverses with_inverses(Engine& engine, const Ring& ring, const Polynomials& generators,
                           const Polynomials& factors, const Denominators& denominators);

}  // namespace saturation::core
