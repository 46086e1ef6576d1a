#pragma once

#include "engine/engine.hpp"

namespace saturation::core {

/// The sum of the polynomials, without a lead.
Polynomial sum_of(Engine& engine, const Ring& ring, const Polynomials& polynomials);

/// The negative of a polynomial without a lead.
Polynomial negated(Engine& engine, const Ring& ring, const Polynomial& polynomial);

/// Multiplication by one polynomial modulo a Groebner basis, up to a constant factor. With a new variable z,
/// the polynomial z + f reduces z g to -f g, so a product is one more normal form.
class Multiplication {
 public:
  /// The factor must have no lead.
  Multiplication(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomial& factor);

  /// The normal forms of the products, without leads.
  Polynomials operator()(const Polynomials& polynomials) const;

 private:
  Engine& engine_;
  const Ring& ring_;
  Ring extended_;
  std::vector<Word> multiplier_;
  Basis reducers_;
};

/// Whether the products of `polynomials` with `by` all reduce to zero by the basis, which need not be
/// complete.
bool products_reduce_to_zero(Engine& engine, const Ring& ring, const Polynomials& basis,
                             const Polynomials& polynomials, const Polynomials& by);

/// The least k with J^k K inside I, where `basis` is a Groebner basis of I and K lies in its saturation.
std::uint64_t annihilating_power(Engine& engine, const Ring& ring, const Polynomials& basis,
                                 const Polynomials& larger, const Polynomials& by);
/// The same for any K; nothing once the meter has grown by more than `budget`.
std::optional<std::uint64_t> annihilating_power_within(Engine& engine, const Ring& ring,
                                                       const Polynomials& basis, const Polynomials& larger,
                                                       const Polynomials& by, double budget);

}  // namespace saturation::core
