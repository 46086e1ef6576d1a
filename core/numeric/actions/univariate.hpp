// Univariate polynomials over the prime field, on the matrix kernel. Replays use them on worker threads,
// where no other library is safe: NTL may be built without threads, and FLINT's products allocate through
// GMP. The cost is quadratic, as is that of the Wiedemann sequence before it.
#pragma once

#include <span>
#include <vector>

#include "numeric/linear/algebra.hpp"

namespace SATURATION_MODEL {

/// Coefficients from the constant up. The functions below take and return them without leading zeros.
using Univariate = std::vector<Element>;

Univariate trimmed(Univariate polynomial);
Univariate monic(Algebra& algebra, const Univariate& polynomial);

Element value_at(const Field& field, std::span<const Element> polynomial, Element point);

/// sum += left * right.
void add_product(Algebra& algebra, Univariate& sum, const Univariate& left, const Univariate& right);
Univariate product(Algebra& algebra, const Univariate& left, const Univariate& right);

/// Replaces the dividend by its remainder and returns the quotient.
Univariate divide(Algebra& algebra, Univariate& dividend, const Univariate& divisor);
Univariate quotient(Algebra& algebra, Univariate dividend, const Univariate& divisor);
Univariate remainder(Algebra& algebra, Univariate dividend, const Univariate& divisor);

Univariate derivative(const Field& field, const Univariate& polynomial);

/// Calls `job(algebra, index)` for every index below `count`. Threads can hardly share the arithmetic on one
/// polynomial, so they take whole jobs, if those have polynomials of a length that is worth it.
void for_each_polynomial(Algebra& algebra, std::size_t count, std::size_t length,
                         const std::function<void(Algebra&, std::size_t)>& job);

/// Products with one factor modulo one polynomial. With the factor's quotient known, each takes three plain
/// products (Shoup).
class ModularMultiplier {
 public:
  ModularMultiplier(Algebra& algebra, Univariate factor, Univariate modulus);
  Univariate operator()(Algebra& algebra, Univariate polynomial) const;

 private:
  Univariate modulus_;
  Univariate factor_;
  Univariate scaled_;  ///< Minus the quotient of the factor times the modulus's leading power.
};

/// A remainder of Euclid's algorithm, and then any cofactors, which undergo the same operations.
using EuclideanRow = std::vector<Univariate>;
/// Takes steps of Euclid's algorithm until the divisor has at most `length` coefficients.
void euclid(Algebra& algebra, EuclideanRow& dividend, EuclideanRow& divisor, std::size_t length);

/// The monic greatest common divisor.
Univariate gcd(Algebra& algebra, Univariate left, Univariate right);

/// The polynomial without any irreducible factor of `other`.
Univariate coprime_part(Algebra& algebra, Univariate polynomial, const Univariate& other);

/// The monic product of the distinct irreducible factors of a polynomial that is not zero.
Univariate squarefree_part(Algebra& algebra, Univariate polynomial);

}  // namespace SATURATION_MODEL
