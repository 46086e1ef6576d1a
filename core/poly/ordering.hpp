#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "saturation/saturation.hpp"

namespace saturation {

using Degree = std::int64_t;
using Weights = std::vector<Degree>;

/// Throws unless the forms define a global monomial ordering whose values fit 63 bits.
void validate(const Ordering& ordering, std::size_t variables);

/// The weights of the first form, if all are positive: the ordering then refines that degree.
std::optional<Weights> degree_weights(const Ordering& ordering, std::size_t variables);

Ordering::Form form_of(const Weights& weights);

/// The ordering that compares by `form` first.
Ordering refined(Ordering::Form form, const Ordering& ordering);

/// By weighted degree, then reverse lexicographically with `last` as the smallest variable.
Ordering reverse_lexicographic_ending_in(const Weights& weights, std::size_t last);

}  // namespace saturation
