// The operations on a Macaulay matrix. Each starts with sparse rows and changes to lanes if those are
// cheaper.
#pragma once

#include <functional>
#include <limits>

#include "linalg/algebra.hpp"
#include "linalg/matrix.hpp"
#include "linalg/reduced_rows.hpp"

namespace saturation {

struct EchelonRequest {
  /// A proven bound on the rank: the work ends when it is reached.
  std::size_t rank_bound = std::numeric_limits<std::size_t>::max();
  /// A guess at the rank, which decides how the work starts.
  std::size_t rank_guess = 0;
  /// Whether to reduce every target rather than random combinations.
  bool exact = false;
  /// Otherwise rows may keep entries at later pivots, which no trace can repeat.
  bool is_reduced = true;
  /// Receives targets that span the result. Needs `exact`.
  std::vector<Index>* spanning_targets = nullptr;
  /// Gets the pivots so far while combinations keep bringing new rows. If it returns true, the work ends with
  /// a part of the span, which no trace can repeat.
  std::function<bool(std::span<const Index>)> is_enough = nullptr;
};

/// The reduced row echelon form of the targets' remainders.
ReducedRows echelon_form(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                         EchelonRequest request);

/// The remainder of each target. `used_pivots`, if given, receives the pivots that were needed.
ReducedRows remainders(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                       std::vector<bool>* used_pivots = nullptr);

/// The remainders of random combinations of the targets.
ReducedRows random_remainders(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                              std::size_t count);

}  // namespace saturation
