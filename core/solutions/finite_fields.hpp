#pragma once

#include "call/context.hpp"
#include "saturation/solutions.hpp"

namespace saturation::core {

// Univariate work over finite fields, by NTL. Its state is shared with the host, so only the calling thread
// comes here.

/// The distinct roots of a polynomial that is not zero modulo the prime.
std::vector<mpz_class> roots_modulo(Context& context, const std::vector<mpz_class>& coefficients,
                                    const mpz_class& prime);

/// The points with coordinates in the field, from a reduced lexicographic basis of dimension zero.
std::vector<Point> points_in_field(Context& context, const general::Space& space, const GroebnerBasis& basis);

/// From the basis in shape position of a radical ideal, which may have the form as a further last variable.
Representation representation_in_field(Context& context, const general::Space& space,
                                       const GroebnerBasis& basis, saturation::Polynomial form);

/// For such a basis with a further variable modulo a prime below 2^31: the first form with small coefficients
/// that separates the points, of a sequence that starts with the variables from the last.
std::vector<std::int64_t> small_separating_form(Context& context, std::uint32_t prime,
                                                const GroebnerBasis& basis);

}  // namespace saturation::core
