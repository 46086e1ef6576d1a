#pragma once

#include "api/answer.hpp"
#include "saturation/general.hpp"

struct ip_sring;
struct sip_sideal;

class sleftv;

namespace saturation::plugin {

/// A new ideal of Singular's ring, which uses the answer up. Unless it `is_sorted` for the ring's ordering,
/// its terms are sorted here. `print` may be null.
sip_sideal* write_ideal(core::Answer& answer, bool is_sorted, ip_sring* host, unsigned threads,
                        void (*print)(const std::string&));

/// The same for vectors, and for coefficients with parameters.
sip_sideal* write_in_space(GroebnerBasis basis, const general::Space& space, bool is_sorted, ip_sring* host);

/// Makes the result a list of two that ends in the exponent, and returns its first entry.
sleftv* pair_with_exponent(sleftv* result, long exponent);

}  // namespace saturation::plugin
