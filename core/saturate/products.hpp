#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// The sum of the rows, without a lead.
Row sum_of(Engine& engine, const Ring& ring, const Rows& rows);

/// Multiplication by one polynomial modulo a Groebner basis, up to a constant factor. With a new variable z,
/// the polynomial z + f reduces z g to -f g, so a product is one more normal form.
class Multiplication {
 public:
  /// The factor must have no lead.
  Multiplication(Engine& engine, const Ring& ring, const Rows& basis, const Row& factor);

  /// The normal forms of the products, without leads.
  Rows operator()(const Rows& rows) const;

 private:
  Engine& engine_;
  const Ring& ring_;
  Ring extended_;
  std::vector<Word> multiplier_;
  Reducers reducers_;
};

/// Whether the products of `rows` with `by` all reduce to zero by the basis, which need not be complete.
bool products_reduce_to_zero(Engine& engine, const Ring& ring, const Rows& basis, const Rows& rows,
                             const Rows& by);

/// The least k with J^k K inside I, where `basis` is a Groebner basis of I and K lies in its saturation.
std::uint64_t annihilating_power(Engine& engine, const Ring& ring, const Rows& basis, const Rows& larger,
                                 const Rows& by);
/// The same for any K; nothing once the meter has grown by more than `budget`.
std::optional<std::uint64_t> annihilating_power_within(Engine& engine, const Ring& ring, const Rows& basis,
                                                       const Rows& larger, const Rows& by, double budget);

}  // namespace saturation
