// What the two forms of Bayer's method share.
#pragma once

#include "groebner/f4.hpp"

namespace saturation::core {

/// A homogeneous factor of positive degree, named -z for a new last variable z.
struct NamedFactor {
  NamedFactor(const Ring& ring, const Polynomial& factor)
      : extended(ring.reordered(ring.with_eliminated({degree(ring, factor)}).weights())),
        substituted(ring.reordered(
            refined(form_of(extended.weights()), ring.with_eliminated({degree(ring, factor)}).ordering()),
            extended.weights())),
        relations(in_each_component(extended, with_lead(transfer(ring, extended, {factor}).front(),
                                                        extended.power(ring.variables()).data()))) {}

  Ring extended;
  Ring substituted;  ///< Here z leads the relations, so that reducing by them substitutes back.
  Polynomials relations;
};

/// Takes a step on homogeneous polynomials. Returns what it adds to the ideal: the elements whose degree a
/// division has lowered.
inline Polynomials quotients_of_step(F4& f4, const Ring& ring) {
  Polynomials quotients = f4.step();
  std::erase_if(quotients, [&](const Polynomial& element) {
    return ring.degree(element.lead()) == f4.last_step().degree;
  });
  return quotients;
}

}  // namespace saturation::core
