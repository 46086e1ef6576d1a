#pragma once

#include "saturation/general.hpp"

struct ip_sring;
struct sip_sideal;

namespace saturation::plugin {

/// Appends the generators of Singular's ideal or module, with their denominators cleared. In a space with a
/// rank, terms without a component get this one.
void read_ideal(const sip_sideal* source, ip_sring* host, const general::Space& space,
                std::uint32_t component, Ideal& target);

/// Nothing unless the coefficients are an algebraic extension.
std::optional<Polynomial> read_minimal_polynomial(ip_sring* host);

}  // namespace saturation::plugin
