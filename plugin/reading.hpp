#pragma once

#include "saturation/saturation.hpp"

struct ip_sring;
struct sip_sideal;

namespace saturation::plugin {

/// Appends the generators of Singular's ideal, with their denominators cleared.
void read_ideal(const sip_sideal* source, ip_sring* host, Ideal& target);

}  // namespace saturation::plugin
