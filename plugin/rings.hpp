#pragma once

#include <variant>

#include "saturation/saturation.hpp"

struct ip_sring;

namespace saturation::plugin {

bool is_over_field(ip_sring* host);

/// The core's description of a ring of Singular, without its quotient ideal, or else the reason why there is
/// none.
std::variant<PolynomialRing, std::string> describe(ip_sring* host);

}  // namespace saturation::plugin
