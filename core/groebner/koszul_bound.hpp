#pragma once

#include "monomials/divisors.hpp"
#include "monomials/ring.hpp"

namespace saturation::core {

/// Homogenised, at most n + 1 polynomials in n variables have a Hilbert function of at least that of a
/// regular sequence of their degrees. That bounds the new leads of each step of F4, as long as no degree has
/// fallen. A step that meets the bound is complete, and its other pairs need no work. All variables must have
/// the weight 1.
class KoszulBound {
 public:
  void add_generator(Degree degree) { degrees_.push_back(degree); }
  [[nodiscard]] std::size_t generators() const { return degrees_.size(); }
  /// For as many generators as variables, the degree of the last monomial of the staircase.
  [[nodiscard]] Degree socle_degree(const Ring& ring) const;
  /// How many leads the basis may lack up to this degree. Nothing if its staircase has more than `limit`
  /// monomials there.
  [[nodiscard]] std::optional<std::size_t> missing(Context& context, const Ring& ring, const Divisors& leads,
                                                   Degree degree, std::size_t limit) const;

 private:
  std::vector<Degree> degrees_;
};

}  // namespace saturation::core
