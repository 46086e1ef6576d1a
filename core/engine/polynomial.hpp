#pragma once

#include <functional>
#include <memory>

#include "call/assertion.hpp"
#include "call/buffer.hpp"
#include "monomials/ring.hpp"
#include "numeric/linear/coefficients.hpp"
#include "steps/program.hpp"

namespace saturation::core {

/// Polynomials with one support: row i is leads[i] + sum of coefficients(i, j) support[j] over j >=
/// starts[i]. A block may lack the leads. To serve as reducers, the leads must lie above their tails, and in
/// a block of several rows leads and support must descend, with starts[i] at the first monomial below
/// leads[i]. Any other use leaves their order free.
struct Block {
  std::shared_ptr<const Coefficients> coefficients;
  MonomialList leads;
  MonomialList support;
  std::vector<Index> starts;
};

/// A polynomial over a prime field: one row of a block.
struct Polynomial {
  std::shared_ptr<const Block> block;
  Index index = 0;

  [[nodiscard]] bool has_lead() const { return !block->leads.empty(); }
  [[nodiscard]] const Word* lead() const { return block->leads[index]; }
  [[nodiscard]] Index start() const { return block->starts[index]; }
  /// Exact for rows that linear algebra has returned: it leaves a zero row no support.
  [[nodiscard]] bool is_zero() const { return !has_lead() && start() == block->support.size(); }
  [[nodiscard]] bool is_monomial() const { return has_lead() && start() == block->support.size(); }

  /// Whether the coefficient of this place of the support is not zero, and an integer that stands for it.
  [[nodiscard]] bool has_term(std::size_t place) const {
    return place >= start() && !block->coefficients->is_zero(index, place);
  }
  [[nodiscard]] Residue residue(std::size_t place) const {
    return block->coefficients->residue(index, place);
  }
  /// In its place modulo a large prime: the limbs of the least residue.
  [[nodiscard]] std::span<const std::byte> limbs(std::size_t place) const {
    return block->coefficients->limbs(index, place);
  }

  /// The number of places that its tail takes.
  [[nodiscard]] std::size_t places() const { return block->support.size() - start(); }
  /// Where a trace finds the coefficients of its tail.
  [[nodiscard]] Output as_output() const {
    return {block->coefficients->id, index, start(), static_cast<Index>(places())};
  }

  /// Calls `visit(monomial)` for the terms that are not zero.
  template <class Visit>
  void for_each_monomial(const Visit& visit) const {
    if (has_lead()) visit(lead());
    for (std::size_t j = start(); j < block->support.size(); ++j) {
      if (has_term(j)) visit(block->support[j]);
    }
  }
};

using Polynomials = std::vector<Polynomial>;

/// The largest degree of a term; -1 for zero.
Degree degree(const Ring& ring, const Polynomial& polynomial);
std::vector<Degree> degrees(const Ring& ring, const Polynomials& polynomials);
Degree degree(const Ring& ring, const Polynomials& polynomials);
bool is_homogeneous(const Ring& ring, const Polynomials& polynomials);
/// Whether each has a lead, or none has.
inline bool have_leads(const Polynomials& polynomials) {
  return std::ranges::all_of(polynomials, &Polynomial::has_lead);
}
inline bool lack_leads(const Polynomials& polynomials) {
  return std::ranges::none_of(polynomials, &Polynomial::has_lead);
}
bool is_unit_ideal(const Ring& ring, const Polynomials& basis);
MonomialList leads_of(const Ring& ring, const Polynomials& polynomials);
Polynomials concatenated(Polynomials first, const Polynomials& second);
Polynomials sorted_by_lead(const Ring& ring, const Polynomials& polynomials);
bool has_minimal_leads(const Ring& ring, const Polynomials& polynomials);
/// Those whose leads no other lead divides; of equal ones the first.
Polynomials with_minimal_leads(Context& context, const Ring& ring, const Polynomials& polynomials);
/// The rows whose leads have at most this degree.
Polynomials up_to_degree(const Ring& ring, Polynomials polynomials, Degree bound);

Polynomial from_monomial(const Ring& ring, const Word* monomial);

/// The polynomial 1.
inline Polynomial constant_one(const Ring& ring) {
  return from_monomial(ring, ring.one().data());
}

/// The products of a polynomial with the ring's units.
Polynomials in_each_component(const Ring& ring, const Polynomial& polynomial);
/// The basis of the whole ring or module.
inline Polynomials unit_ideal(const Ring& ring) {
  return sorted_by_lead(ring, in_each_component(ring, constant_one(ring)));
}

/// lead + row, for a row without a lead.
Polynomial with_lead(const Polynomial& polynomial, const Word* lead);

/// Replaces each monomial by what `map(monomial, image)` writes to an image that starts as 1. The
/// coefficients are shared, not copied, and so are blocks that the rows share.
Polynomials map_monomials(const Ring& target, const Polynomials& polynomials,
                          const std::function<void(const Word*, Word*)>& map);

/// The rows in a ring with more or fewer variables at the end; those that it lacks are set to 1.
Polynomials transfer(const Ring& source, const Ring& target, const Polynomials& polynomials);

/// The rows in a ring with the same variables and wider exponents.
Polynomials repacked(const Ring& source, const Ring& target, const Polynomials& polynomials);
Polynomials multiplied(const Ring& ring, const Polynomials& polynomials, const Word* monomial);

/// The parts of highest degree of rows with leads, for an ordering that refines the degree.
Polynomials top_forms(const Ring& ring, const Polynomials& polynomials);

/// The rows in `target`, which is `ring` with a last variable of weight 1 that makes each row homogeneous.
Polynomials homogenise(const Ring& ring, const Ring& target, const Polynomials& polynomials);

}  // namespace saturation::core
