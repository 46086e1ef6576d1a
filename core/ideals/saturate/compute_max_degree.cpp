#include "ideals/saturate/compute_max_degree.hpp"

#include "monomials/hilbert.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {

Degree compute_max_degree(Engine& engine, const Ring& ring, const Basis& basis, Degree degree) {
  const MonomialList& leads = basis.leads().generators();
  Degree largest_lead = 0;
  for (std::size_t i = 0; i < leads.size(); ++i) largest_lead = std::max(largest_lead, ring.degree(leads[i]));
  const auto numerator = hilbert_numerator(engine.context, ring, leads);
  if (!numerator || numerator->empty()) return largest_lead;
  // The degree of the Hilbert series as a rational function: in dimension 0 the top of the staircase, and
  // otherwise one less than the index of regularity.
  Degree top = numerator->rbegin()->first;
  for (std::size_t i = ring.first_variable(); i < ring.variables(); ++i) top -= ring.weights()[i];
  if (is_zero_dimensional(ring, leads)) return top;
  // A new variable z with the lead z^degree raises the index by degree - 1.
  return std::max(top + degree, largest_lead);
}

}  // namespace saturation::core
