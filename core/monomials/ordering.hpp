#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "saturation/saturation.hpp"

namespace saturation::core {

using Degree = std::int64_t;
using Weights = std::vector<Degree>;

/// Whether no variable is below 1.
bool is_global(const Ordering& ordering, std::size_t variables);

/// Throws unless the forms define a global monomial ordering whose values fit 63 bits.
void validate(const Ordering& ordering, std::size_t variables);

/// The weights of the first form, if all are positive: the ordering then refines that degree.
std::optional<Weights> degree_weights(const Ordering& ordering, std::size_t variables);

Ordering::Form form_of(const Weights& weights);

/// The ordering that compares by `form` first.
Ordering refined(Ordering::Form form, const Ordering& ordering);

/// By `first` on so many variables, then by `second` on those after them.
Ordering in_blocks(Ordering first, std::size_t variables, Ordering second);

/// By weighted degree, then reverse lexicographically with `last` as the smallest variable.
Ordering reverse_lexicographic_ending_in(const Weights& weights, std::size_t last);

}  // namespace saturation::core
