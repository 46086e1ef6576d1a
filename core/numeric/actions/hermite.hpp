#pragma once

#include <optional>

#include "numeric/actions/univariate.hpp"

namespace SATURATION_MODEL {

using UnivariateMatrix = std::vector<std::vector<Univariate>>;

/// The Hermite form of a square matrix by row operations: upper triangular, with a monic diagonal whose
/// entries have a higher degree than all above them. Nothing if the matrix is singular. With m rows and a
/// determinant of degree D it takes about m D^2 operations, if the rows are of similar degree.
std::optional<UnivariateMatrix> hermite_form(Algebra& algebra, const UnivariateMatrix& matrix);

}  // namespace SATURATION_MODEL
