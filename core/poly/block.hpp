#pragma once

#include <functional>
#include <memory>

#include "arith/field.hpp"
#include "call/buffer.hpp"
#include "poly/ring.hpp"

namespace saturation {

/// A dense matrix of coefficients. Its number names it in a trace.
template <class Value>
struct CoefficientsOf {
  CoefficientsOf(Index id, std::size_t rows, std::size_t width, const SharedArena& arena = nullptr)
      : id(id), rows(rows), width(width), values(rows * width, arena) {}
  Value* row(std::size_t index) { return values.data() + index * width; }
  [[nodiscard]] const Value* row(std::size_t index) const { return values.data() + index * width; }

  Index id;
  Index rows;
  Index width;
  Buffer<Value> values;
};
using Coefficients = CoefficientsOf<Element>;

/// Polynomials with one support: row i is leads[i] + sum of coefficients(i, j) support[j] over j >=
/// starts[i]. A block may lack the leads. To serve as reducers, leads and support must descend, and starts[i]
/// must be the first monomial of the support below leads[i]; any other use leaves their order free.
struct Block {
  std::shared_ptr<const Coefficients> coefficients;
  MonomialList leads;
  MonomialList support;
  std::vector<Index> starts;
};

/// A polynomial over a prime field: one row of a block.
struct Row {
  std::shared_ptr<const Block> block;
  Index index = 0;

  [[nodiscard]] bool has_lead() const { return !block->leads.empty(); }
  [[nodiscard]] const Word* lead() const { return block->leads[index]; }
  [[nodiscard]] Index start() const { return block->starts[index]; }
  /// Exact for rows that linear algebra has returned: it leaves a zero row no support.
  [[nodiscard]] bool is_zero() const { return !has_lead() && start() == block->support.size(); }
  [[nodiscard]] bool is_monomial() const { return has_lead() && start() == block->support.size(); }

  /// Calls `visit(monomial, coefficient)` for the terms that are not zero.
  template <class Visit>
  void for_each_term(const Visit& visit) const {
    if (has_lead()) visit(lead(), Element{1});
    const Element* const values = block->coefficients->row(index);
    for (std::size_t j = start(); j < block->support.size(); ++j) {
      if (values[j] != 0) visit(block->support[j], values[j]);
    }
  }
};

using Rows = std::vector<Row>;

/// The largest degree of a term; -1 for zero.
Degree degree(const Ring& ring, const Row& row);
std::vector<Degree> degrees(const Ring& ring, const Rows& rows);
Degree degree(const Ring& ring, const Rows& rows);
bool is_homogeneous(const Ring& ring, const Rows& rows);
bool is_unit_ideal(const Ring& ring, const Rows& basis);
MonomialList leads_of(const Ring& ring, const Rows& rows);
Rows concatenated(Rows first, const Rows& second);
Rows sorted_by_lead(const Ring& ring, const Rows& rows);
/// The rows whose leads have at most this degree.
Rows up_to_degree(const Ring& ring, Rows rows, Degree bound);

Row monomial_row(const Ring& ring, const Word* monomial);

/// The polynomial 1.
inline Row unit_row(const Ring& ring) {
  return monomial_row(ring, ring.one().data());
}

/// The products of a polynomial with the ring's units.
Rows in_each_component(const Ring& ring, const Row& row);
/// The basis of the whole ring or module.
inline Rows unit_rows(const Ring& ring) {
  return sorted_by_lead(ring, in_each_component(ring, unit_row(ring)));
}

/// lead + row, for a row without a lead.
Row with_lead(const Row& row, const Word* lead);

/// Replaces each monomial by what `map(monomial, image)` writes to an image that starts as 1. The
/// coefficients are shared, not copied, and so are blocks that the rows share.
Rows map_monomials(const Ring& target, const Rows& rows, const std::function<void(const Word*, Word*)>& map);

/// The rows in a ring with more or fewer variables at the end; those that it lacks are set to 1.
Rows transfer(const Ring& source, const Ring& target, const Rows& rows);

/// The rows in a ring with the same variables and wider exponents.
Rows repacked(const Ring& source, const Ring& target, const Rows& rows);
Rows multiplied(const Ring& ring, const Rows& rows, const Word* monomial);

/// The parts of highest degree of rows with leads, for an ordering that refines the degree.
Rows top_forms(const Ring& ring, const Rows& rows);

/// The rows in `target`, which is `ring` with a last variable of weight 1 that makes each row homogeneous.
Rows homogenise(const Ring& ring, const Ring& target, const Rows& rows);

}  // namespace saturation
