// Univariate arithmetic in quasi-linear time. The only part of the library that calls NTL.
#pragma once

#include <optional>
#include <vector>

#include "arith/field.hpp"

namespace saturation {

/// Coefficients from the constant up.
using Univariate = std::vector<Element>;

struct Parametrisation {
  Univariate eliminant;
  std::vector<Univariate> coordinates;
};

/// The sequences, of twice `degree` terms, are one linear form on x^i v for several vectors v. If the first
/// has a minimal polynomial h of this degree, returns h and, for the next `coordinates` vectors, the
/// polynomial that takes the first vector to them. The factors that h shares with all such polynomials of the
/// remaining vectors are removed, if there are such vectors.
std::optional<Parametrisation> parametrise(const Field& field, const std::vector<Univariate>& sequences,
                                           std::size_t degree, std::size_t coordinates);

/// The product of the distinct irreducible factors of a polynomial that is not zero.
Univariate squarefree_part(const Field& field, const Univariate& polynomial);

}  // namespace saturation
