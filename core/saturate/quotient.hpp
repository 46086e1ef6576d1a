// Colon ideals and intersections, as Groebner bases of submodules of a free module of rank two.
#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// A Groebner basis of I : J from a minimal one of I. The generators of J have no leads.
Rows quotient(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by);

/// A Groebner basis of the intersection of two ideals, from minimal ones.
Rows intersection(Engine& engine, const Ring& ring, const Rows& left, const Rows& right);

}  // namespace saturation
