#pragma once

#include "call/random.hpp"
#include "numeric/linear/reduced_rows.hpp"

namespace saturation::core::testing {

inline ReducedRows random_dense_rows(const Field& field, Random& random, std::size_t count,
                                     std::size_t width) {
  ReducedRows rows = zero_rows(count, width);
  for (Element* const row : rows.dense) std::generate_n(row, width, [&] { return field.random(random); });
  return rows;
}

}  // namespace saturation::core::testing
