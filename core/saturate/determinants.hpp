#pragma once

#include "saturate/cofactors.hpp"

namespace saturation {

/// Laplace's expansion for matrices with at most `most_columns` rows and columns. A result is right up
/// to a sign that depends on the number of rows alone, and is empty if the meter would go beyond the limit.
class Determinants {
 public:
  /// There are then at most 924 minors of one order.
  static constexpr std::size_t most_columns = 12;

  Determinants(Engine& engine, const Ring& ring, double limit)
      : engine_(engine), ring_(ring), tagged_(ring, 0), limit_(limit) {}

  /// The minors that have all rows. The order of their sets of columns depends on the size alone.
  Rows maximal_minors(const PolynomialRows& matrix);

  /// The determinants of k - 1 fixed columns and each column of a matrix with k rows. The i-th of the
  /// `minors` is that of the fixed columns without the i-th row.
  Rows expanded(const Rows& minors, const PolynomialRows& matrix);

 private:
  /// The numbers of two polynomials, one from each of two lists.
  using Product = std::pair<std::size_t, std::size_t>;
  using Sums = std::vector<std::vector<Product>>;

  /// The sums of products with alternating signs.
  Rows alternating_sums(const Rows& rows, const Rows& factors, Sums sums);
  Rows negated_sums(const Rows& plain, const Rows& tagged, const Sums& sums);

  Engine& engine_;
  const Ring& ring_;
  Tagged tagged_;
  double limit_;
};

}  // namespace saturation
