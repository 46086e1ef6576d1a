// Singular's polynomials to the core's and back, term by term.
#pragma once

#include "saturation/saturation.hpp"

struct ip_sring;
struct sip_sideal;

namespace saturation::plugin {

/// Appends the generators, with their denominators cleared.
void read_ideal(const sip_sideal* source, ip_sring* host, Ideal& target);

/// A new ideal of the ring. A basis for the ring's own ordering loses the elements that the ring's quotient
/// ideal accounts for; any other has its terms sorted.
sip_sideal* write_ideal(GroebnerBasis basis, bool has_ring_ordering, ip_sring* host,
                        const std::atomic<bool>& cancel);

}  // namespace saturation::plugin
