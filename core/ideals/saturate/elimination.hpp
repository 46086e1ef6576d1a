#pragma once

#include "engine/generators.hpp"
#include "engine/pairs_of_polynomials.hpp"
#include "groebner/f4.hpp"

namespace saturation::core {

/// F4 on I + <1 + t f>, for an ordering that eliminates t.
class Rabinowitsch {
 public:
  Rabinowitsch(Engine& engine, const Ring& ring, const Generators& ideal, const Polynomial& factor,
               std::vector<Index> invertible = {}, bool uses_sugar = false);
  Rabinowitsch(const Rabinowitsch&) = delete;
  Rabinowitsch& operator=(const Rabinowitsch&) = delete;

  /// The reduced basis of the saturation.
  Polynomials complete();

  /// Goes on from a minimal basis of I until it yields elements of the saturation with new leads, or has
  /// treated the products up to degree `bound`. Without a bound, an empty result proves that there are none.
  /// Nothing once the meter has grown by more than `budget`.
  std::optional<Polynomials> first_new_elements(Degree bound, double budget);

  /// Takes in what the basis of I has gained, so that the next search goes on where the last one ended.
  void extend_basis(const Polynomials& polynomials);

  /// The number of elements, with or without t, that the last step brought.
  [[nodiscard]] std::size_t last_rank() const { return f4_.last_step().found; }

  /// Whether falls in degree led to the last step.
  [[nodiscard]] bool is_falling() const { return f4_.last_step().degree <= f4_.step_before().degree; }

  /// The coefficients of t in the elements so far, which lie in I + <f> while no new element has been used.
  Polynomials multiples();

  /// For each sum g, the polynomial c without a lead for which g + c f reduces furthest by the elements
  /// that preceded the first new ones.
  Polynomials cofactors(const Summands& sums);

 private:
  [[nodiscard]] bool has_t(const Word* monomial) const {
    return extended_.exponent(monomial, ring_.variables()) != 0;
  }
  [[nodiscard]] Polynomials eliminated(Polynomials polynomials) const;

  Engine& engine_;
  const Ring& ring_;
  Ring extended_;
  F4 f4_;
  Polynomials earlier_;  ///< The basis before the last step.
};

/// Rabinowitsch's trick for one factor after another: the reduced basis of the saturation by their product.
Polynomials saturate_by_elimination(Engine& engine, const Ring& ring, Generators ideal,
                                    const Polynomials& factors, bool uses_sugar);

/// The saturation by an ideal is the intersection of those by its generators, which `saturate(i)` computes as
/// minimal bases. A generator is skipped if a power of it takes the intersection so far into the ideal. Only
/// that test asks for `basis`, a Groebner basis of the generators.
Polynomials intersect_saturations(Engine& engine, const Ring& ring, const Polynomials& generators,
                                  const std::function<const Polynomials&()>& basis, const Polynomials& by,
                                  const std::function<Polynomials(std::size_t)>& saturate);

}  // namespace saturation::core
