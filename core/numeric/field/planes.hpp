#pragma once

#include <algorithm>
#include "numeric/field/kernels.hpp"

namespace saturation::core {

// The kernels do a field's work in its planes, which are fields of 31 bits. Such a field is its own one
// plane. The planes of some sums lie `stride` apart.

using PlaneElement = Field31::Element;
using PlaneSum = Field31::Accumulator;

/// Replaces the sums of a multiple of `lane_step` lanes by the multipliers that clear them. False if all are
/// zero.
inline bool clear_lanes(const Kernels& kernels, const Field31& field, PlaneSum* sums, std::size_t /*stride*/,
                        std::size_t count) {
  return kernels.normalize(field, sums, count, -1);
}

/// Their values, which spoils them.
inline void read_lanes(const Kernels& kernels, const Field31& field, PlaneSum* sums, std::size_t /*stride*/,
                       std::span<PlaneElement> values) {
  kernels.normalize(field, sums, values.size(), 1);
  std::copy_n(sums, values.size(), values.begin());
}

/// Writes the residues of the values in each plane.
inline void spread(const Kernels& /*kernels*/, const Field31& /*field*/, std::span<const PlaneElement> values,
                   PlaneElement* planes, std::size_t /*stride*/) {
  std::ranges::copy(values, planes);
}

inline void add_product_part(const Kernels& kernels, const Field31& field, const Product& product) {
  kernels.add_product(field, product);
}

/// Throws unless a sum in the planes may have so many terms.
inline void require_terms(const Field31& /*field*/, std::size_t /*terms*/) {}

}  // namespace saturation::core
