// The relations over K[x] between some vectors of a module, read as recurrences of a sequence of matrices.
#pragma once

#include <algorithm>
#include <span>

#include "numeric/linear/reduced_rows.hpp"

namespace SATURATION_MODEL {

/// Says that the sum over j <= length and c of coefficients[j * rows + c] * (row c of term i - j) is zero
/// for every i >= length.
struct Recurrence {
  std::vector<Element> coefficients;
  std::size_t length = 0;
};

using Recurrences = std::span<const Recurrence>;

inline std::size_t longest(Recurrences recurrences) {
  return std::ranges::max(recurrences, {}, &Recurrence::length).length;
}

inline std::size_t total_length(Recurrences recurrences) {
  std::size_t sum = 0;
  for (const Recurrence& recurrence : recurrences) sum += recurrence.length;
  return sum;
}

/// Row c of term i has the values of some random linear forms on x^i times the c-th vector. There is one
/// recurrence for each vector, and there are at least as many terms as the longest needs.
struct RecurrentSequence {
  /// Over the smallest fields, so many forms are tried before one sees the whole module.
  static constexpr std::size_t least_forms = 16;
  std::vector<Recurrence> recurrences;
  std::vector<ReducedRows> terms;
};

}  // namespace SATURATION_MODEL
