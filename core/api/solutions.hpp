#pragma once

#include "saturation/solutions.hpp"

namespace saturation::core {

// What the public functions for points share. They throw `Error` or `std::bad_alloc`.

Representation representation_of(const general::Space& space, const Ideal& ideal, const Ideal& by,
                                 const Options& options);

std::vector<Point> points_of(const general::Space& space, const Ideal& ideal, const Ideal& by,
                             const Wanted& wanted, const Options& options);

/// The same from a representation over the rationals, as `representation_of` has returned it.
std::vector<Point> points_of(const Representation& representation, const Wanted& wanted,
                             const Options& options);

}  // namespace saturation::core
