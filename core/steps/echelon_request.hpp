#pragma once

#include <limits>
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
};

}  // namespace saturation::core
