// Representations and points as values of the interpreter.
#pragma once

#include "saturation/solutions.hpp"

class sleftv;

namespace saturation::plugin {

/// As list(u, f, g, ideal(g1, ..., gn)) in the current ring, or as an empty list if there are no points.
void write_representation(Representation representation, const general::Space& space, sleftv* result);

/// As a list of points, each a list of numbers or of the lists of their ends.
void write_points(const std::vector<Point>& points, Over over, sleftv* result);

}  // namespace saturation::plugin
