#pragma once

#include "f4/f4.hpp"
#include "saturate/generators.hpp"

namespace saturation {

/// F4 on I + <1 + t f>, for an ordering that eliminates t.
class Rabinowitsch {
 public:
  Rabinowitsch(Engine& engine, const Ring& ring, const Generators& ideal, const Row& factor,
               std::vector<Index> invertible = {}, bool uses_sugar = false);
  Rabinowitsch(const Rabinowitsch&) = delete;
  Rabinowitsch& operator=(const Rabinowitsch&) = delete;

  /// The reduced basis of the saturation.
  Rows complete();

  /// Goes on from a minimal basis of I until it yields elements of the saturation with new leads, or has
  /// treated the products up to degree `bound`. Without a bound, an empty result proves that there are none.
  /// Nothing once the meter has grown by more than `budget`.
  std::optional<Rows> first_new_elements(Degree bound, double budget);

  /// Takes in what the basis of I has gained, so that the next search goes on where the last one ended.
  void extend_basis(const Rows& rows);

 private:
  [[nodiscard]] Rows eliminated(Rows rows) const;

  Engine& engine_;
  const Ring& ring_;
  Ring extended_;
  F4 f4_;
};

/// Rabinowitsch's trick for one factor after another: the reduced basis of the saturation by their product.
Rows saturate_by_elimination(Engine& engine, const Ring& ring, Generators ideal, const Rows& factors,
                             bool uses_sugar);

/// The saturation by an ideal is the intersection of those by its generators, which `saturate(i)` computes as
/// minimal bases. A generator is skipped if a power of it takes the intersection so far into the ideal. Only
/// that test asks for `basis`, a Groebner basis of the generators.
Rows intersect_saturations(Engine& engine, const Ring& ring, const Rows& generators,
                           const std::function<const Rows&()>& basis, const Rows& by,
                           const std::function<Rows(std::size_t)>& saturate);

}  // namespace saturation
