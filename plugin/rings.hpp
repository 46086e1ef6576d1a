#pragma once

#include <variant>

#include "saturation/general.hpp"

struct ip_sring;

namespace saturation::plugin {

bool is_over_field(ip_sring* host);

/// The core's description of a ring of Singular, without its quotient ideal, or else the reason why there is
/// none. With a rank, it is that of the free module.
std::variant<general::Space, std::string> describe(ip_sring* host, std::size_t rank);

}  // namespace saturation::plugin
