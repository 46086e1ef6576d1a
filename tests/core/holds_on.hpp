#pragma once

#include "numeric/actions/recurrences.hpp"

namespace saturation::core::testing {

/// Whether the recurrence holds up to the last of these terms, in scalar arithmetic.
inline bool holds_on(const Field& field, const Recurrence& recurrence, std::span<const ReducedRows> terms) {
  const std::size_t vectors = terms.front().size();
  for (std::size_t last = recurrence.length; last < terms.size(); ++last) {
    for (std::size_t column = 0; column < terms.front().width; ++column) {
      Element sum = 0;
      for (std::size_t i = 0; i < (recurrence.length + 1) * vectors; ++i)
        sum = field.add(sum, field.multiply(recurrence.coefficients[i],
                                            terms[last - i / vectors].dense[i % vectors][column]));
      if (sum != 0) return false;
    }
  }
  return true;
}

}  // namespace saturation::core::testing
