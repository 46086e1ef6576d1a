#pragma once

#include "ideals/residual/cofactors.hpp"

namespace saturation::core {

/// Laplace's expansion for matrices with at most `most_columns` rows and columns. A result is right up
/// to a sign that depends on the number of rows alone, and is empty if the meter would go beyond the limit.
class Determinants {
 public:
  /// There are then at most 924 minors of one order.
  static constexpr std::size_t most_columns = 12;

  Determinants(Engine& engine, const Ring& ring, double limit)
      : engine_(engine), ring_(ring), tagged_(DirectSum::with_lower_copies(ring, 0)), limit_(limit) {}

  /// The minors that have all rows. The order of their sets of columns depends on the size alone.
  Polynomials maximal_minors(const PolynomialMatrix& matrix);

  /// The determinants of k - 1 fixed columns and each column of a matrix with k rows. The i-th of the
  /// `minors` is that of the fixed columns without the i-th row.
  Polynomials expanded(const Polynomials& minors, const PolynomialMatrix& matrix);

 private:
  /// The numbers of two polynomials, one from each of two lists.
  using Product = std::pair<std::size_t, std::size_t>;
  using Sums = std::vector<std::vector<Product>>;

  /// The sums of products with alternating signs.
  Polynomials alternating_sums(const Polynomials& rows, const Polynomials& factors, Sums sums);
  Polynomials negated_sums(const Polynomials& plain, const Polynomials& tagged, const Sums& sums);

  Engine& engine_;
  const Ring& ring_;
  DirectSum tagged_;
  double limit_;
};

}  // namespace saturation::core
