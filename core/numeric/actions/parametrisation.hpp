#pragma once

#include <optional>

#include "numeric/actions/univariate.hpp"

namespace SATURATION_MODEL {

struct Parametrisation {
  Univariate eliminant;
  std::vector<Univariate> coordinates;
};

/// The paper's Berlekamp-Massey step and its Hankel systems. The sequences, of twice `degree` terms, are one
/// linear form on x^i v for several vectors v. If the first has a minimal polynomial h of this degree,
/// returns h and, for the next `coordinates` vectors, the polynomial that takes the first vector to them. The
/// factors that h shares with all such polynomials of the remaining vectors are removed, if there are such
/// vectors.
std::optional<Parametrisation> parametrise(Algebra& algebra, const std::vector<Univariate>& sequences,
                                           std::size_t degree, std::size_t coordinates);

}  // namespace SATURATION_MODEL
