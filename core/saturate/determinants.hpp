#pragma once

#include "saturate/cofactors.hpp"

namespace saturation {

/// Laplace's expansion for matrices with at most `Tagged::most_tags` rows and columns. A result is right up
/// to a sign that depends on the number of rows alone, and is empty if the meter would go beyond the limit.
class Determinants {
 public:
  Determinants(Engine& engine, const Ring& ring, double limit)
      : engine_(engine), ring_(ring), tagged_(ring, 0), limit_(limit) {}

  /// The minors that have all rows. The order of their sets of columns depends on the size alone.
  Rows maximal_minors(const PolynomialRows& matrix);

  /// The determinants of k - 1 fixed columns and each column of a matrix with k rows. The i-th of the
  /// `minors` is that of the fixed columns without the i-th row.
  Rows expanded(const Rows& minors, const PolynomialRows& matrix);

 private:
  /// A row, and the number of the factor that it is multiplied by.
  using Product = std::pair<Row, std::size_t>;
  /// The sums of products with alternating signs.
  Rows alternating_sums(const Rows& factors, const std::vector<std::vector<Product>>& sums);
  Rows substitutions(const Reducers& reducers, const Rows& rows, std::size_t first);

  Engine& engine_;
  const Ring& ring_;
  Tagged tagged_;
  double limit_;
};

}  // namespace saturation
