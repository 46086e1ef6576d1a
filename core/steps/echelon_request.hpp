#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>
#include "monomials/monomials.hpp"

namespace saturation::core {

struct EchelonRequest {
  /// A proven bound on the rank: the work ends when it is reached.
  std::size_t rank_bound = std::numeric_limits<std::size_t>::max();
  /// A guess at the rank, which decides how the work starts.
  std::size_t rank_guess = 0;
  /// Whether to reduce every target rather than random combinations.
  bool exact = false;
  /// Receives targets that span the result. Needs `exact`.
  std::vector<Index>* spanning_targets = nullptr;
  /// Gets the pivots so far while combinations keep bringing new rows. If it returns true, the work ends with
  /// a part of the span, which no trace can repeat.
  std::function<bool(std::span<const Index>)> is_enough = nullptr;
};

}  // namespace saturation::core
