#pragma once

#include "engine/engine.hpp"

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

}  // namespace saturation::core
