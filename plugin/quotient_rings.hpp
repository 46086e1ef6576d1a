// The core computes in the ring above a quotient ring, with the quotient ideal Q among the generators.
#pragma once

#include <vector>

struct ip_sring;
struct sip_sideal;

namespace saturation::plugin {

/// Makes a reduced basis of an ideal that contains Q a standard basis of the quotient ring: it loses the
/// elements whose leads Q accounts for.
void drop_leads_of_relations(sip_sideal* basis, ip_sring* host);

/// After an elimination the ideal need not contain Q, and such an element may be needed. Drops what is not,
/// and returns whether the rest is shown to be a standard basis.
bool settle_elimination(sip_sideal* basis, const std::vector<bool>& eliminated, ip_sring* host);

}  // namespace saturation::plugin
