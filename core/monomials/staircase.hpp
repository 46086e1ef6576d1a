// What the leading monomials of a Groebner basis say about the quotient ring.
#pragma once

#include <optional>

#include "monomials/divisors.hpp"
#include "monomials/ring.hpp"

namespace saturation::core {

bool is_zero_dimensional(const Monomials& monomials, const MonomialList& leads);

/// The dimension of the quotient by a proper ideal: the most variables whose products stay outside.
std::size_t dimension(Context& context, const Monomials& monomials, const MonomialList& leads);

/// The monomials outside the ideal up to a degree, each after its divisors; nothing if they exceed `limit`.
std::optional<MonomialList> staircase(const Ring& ring, const Divisors& leads, Degree bound,
                                      std::size_t limit, Context* context = nullptr);

/// Whether a high power of every variable takes the monomial into the ideal.
bool is_torsion(const Monomials& monomials, const MonomialList& leads, const Word* monomial);

/// Whether a high power of this variable takes the monomial into the ideal.
bool is_torsion(const Monomials& monomials, const Divisors& leads, const Word* monomial, Index variable);

/// The minimal generators of the ideal's saturation by a monomial, and of the intersection of two ideals.
MonomialList saturate_monomials(Context& context, const Monomials& monomials, const MonomialList& generators,
                                const Word* by);
MonomialList intersect_monomials(Context& context, const Monomials& monomials, const MonomialList& left,
                                 const MonomialList& right);

}  // namespace saturation::core
