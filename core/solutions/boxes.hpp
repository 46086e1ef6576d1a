#pragma once

#include "solutions/rational_representation.hpp"

namespace saturation::core {

/// The real, positive or complex points. The side of a coordinate that is 0 is just that, and any other
/// coordinate's box leaves 0 out.
std::vector<Point> boxes_of(Context& context, const RationalRepresentation& points, const Wanted& wanted);

}  // namespace saturation::core
