#pragma once

#include "api/answer.hpp"
#include "saturation/general.hpp"

struct ip_sring;
struct sip_sideal;

namespace saturation::plugin {

/// A new ideal of Singular's ring, which uses the answer up. A basis for the ring's own ordering loses the
/// elements that the ring's quotient ideal accounts for; any other has its terms sorted.
sip_sideal* write_ideal(Answer& answer, bool has_ring_ordering, ip_sring* host, unsigned threads);

/// The same for vectors, and for coefficients with parameters.
sip_sideal* write_in_space(GroebnerBasis basis, const general::Space& space, bool has_ring_ordering,
                           ip_sring* host);

}  // namespace saturation::plugin
