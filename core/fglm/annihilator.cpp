#include "fglm/annihilator.hpp"

#include <numeric>

#include "f4/pairs.hpp"
#include "fglm/action_builder.hpp"
#include "fglm/general_fglm.hpp"
#include "fglm/sparse_fglm.hpp"
#include "poly/staircase.hpp"
#include "saturate/products.hpp"

namespace saturation {
namespace {

/// The columns of `sparse_fglm`.
MonomialList shape_monomials(const Ring& ring, const ReducedRows& basis) {
  MonomialList monomials = ring.list();
  for (std::size_t variable = 0; variable + 1 < basis.size(); ++variable)
    ring.set(monomials.append(), variable, 1);
  for (std::size_t exponent = basis.width - monomials.size(); exponent-- > 0;) {
    ring.set(monomials.append(), ring.variables() - 1, exponent);
  }
  return monomials;
}

}  // namespace

Annihilator::Annihilator(Engine& engine, const Ring& ring, const Rows& basis, const Rows& polynomials)
    : engine_(engine),
      ring_(ring),
      basis_(ring, engine.kernels, basis),
      vector_(normal_forms(engine, ring, basis_, polynomials)) {
  std::erase_if(vector_, [](const Row& row) { return row.is_zero(); });
  // In generic coordinates, the monomials of finite order lie just below the leads with the last variable.
  for (const Row& row : basis) {
    if (ring.exponent(row.lead(), ring.variables() - 1) != 0)
      bound_ = std::max(bound_, ring.degree(row.lead()) - 1);
  }
  if (is_zero_dimensional(ring, basis_.leads().generators())) bound_ = no_degree;
  admit(vector_);
}

/// If some variable's powers keep this lead of a multiple of the vector on the staircase, the multiples have
/// infinitely many leads. Only finitely many monomials pass the test, so the bound cannot grow for ever.
void Annihilator::admit(const Word* lead) {
  if (!is_torsion(ring_, basis_.leads().generators(), lead)) throw PositiveDimension();
  if (ring_.degree(lead) > bound_) bound_ = ring_.degree(lead) + ring_.degree(lead) / 16;
}

void Annihilator::admit(const Rows& rows) {
  for (const Row& row : rows) {
    const Word* lead = nullptr;
    row.for_each_term([&](const Word* monomial, Element) { lead = lead == nullptr ? monomial : lead; });
    if (lead != nullptr) admit(lead);
  }
}

Rows Annihilator::multiples(const MonomialList& monomials) const {
  MatrixBuilder builder(engine_.context, ring_, basis_);
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    for (const Row& row : vector_) {
      builder.new_target();
      builder.add(row, monomials[i]);
    }
  }
  return engine_.normal_forms(std::move(builder).symbolic_preprocessing());
}

/// Further multiples fill the block up, so that each pass over the matrix serves more vectors.
Rows Annihilator::start_rows(const Rows& divisors) const {
  // The matrix of a large basis outgrows the caches, and then needs more work for each byte that is read.
  const std::size_t block = 12 * std::clamp<std::size_t>(basis_.rows().size() / 400, 1, 4);
  constexpr std::size_t smallest_blocked_basis = 24;
  const std::size_t others = ring_.variables() - 1;
  MonomialList monomials = ring_.list(1);
  for (std::size_t variable = 0; variable < others; ++variable) ring_.set(monomials.append(), variable, 1);
  Rows rows = multiples(monomials);
  for (const Row& divisor : divisors) {
    rows = concatenated(std::move(rows), Multiplication(engine_, ring_, basis_.rows(), divisor)(vector_));
  }
  if (basis_.rows().size() < smallest_blocked_basis || rows.size() >= block) return rows;
  MonomialTable further(ring_.words());
  for (std::size_t variable = 0; variable < others; ++variable) further.insert(monomials[variable + 1]);
  std::vector<Word> product = ring_.one();
  for (std::size_t i = 0;
       i < further.size() * others && rows.size() + (further.size() - others) * vector_.size() < block; ++i) {
    ring_.multiply(further[i / others], further[i % others], product.data());
    further.insert(product.data());
  }
  std::vector<Index> added(further.size() - others);
  std::iota(added.begin(), added.end(), others);
  return concatenated(std::move(rows), multiples(select(further.monomials(), added)));
}

std::optional<Rows> Annihilator::in_shape_position(const Rows& divisors) {
  if (vector_.empty()) return Rows{unit_row(ring_)};
  const Index last = ring_.variables() - 1;
  const Rows start = start_rows(divisors);
  admit(start);
  for (;;) {
    ActionBuilder builder(engine_, ring_, basis_, start, vector_.size(), {last}, bound_);
    const Action action = builder.action();
    engine_.context.report("Sigma has ", builder.layout().size, " monomials, Sigma' ", builder.layout().kept,
                           ", with ", action.dense_rows(0), " normal forms");
    try {
      const std::optional<ReducedRows> basis = sparse_fglm(engine_, action, last, divisors.size());
      if (!basis) return std::nullopt;
      Rows rows = std::move(builder).store(Step::Kind::shape, {last, static_cast<Index>(divisors.size())},
                                           *basis, shape_monomials(ring_, *basis));
      std::ranges::reverse(rows);
      return rows;
    } catch (const BeyondBound& beyond) {
      admit(builder.lead(beyond.vector));
    }
  }
}

// The relations lie in the ideal, so they are a Groebner basis once their leads leave no more than its
// degree.
std::optional<Rows> Annihilator::by_hermite_form(const Ring& lexicographic, const MonomialList& monomials,
                                                 std::size_t degree) {
  const Index last = ring_.variables() - 1;
  ActionBuilder builder(engine_, ring_, basis_, multiples(monomials), vector_.size(), {last}, bound_);
  const std::optional<ReducedRows> relations = hermite_relations(engine_, builder.action(), degree);
  if (!relations) return std::nullopt;
  MonomialList columns = ring_.list();
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    const Index end = i + 1 < monomials.size() ? relations->pivots[i + 1] : relations->width;
    while (columns.size() < end) {
      columns.push_back(monomials[i]);
      ring_.set(columns[columns.size() - 1], last, end - columns.size());
    }
  }
  const Divisors leads(ring_, engine_.kernels, select(columns, relations->pivots));
  if (!staircase(ring_, leads, no_degree, degree)) return std::nullopt;
  return reduce_basis(
      engine_, lexicographic,
      std::move(builder).store(Step::Kind::hermite, {static_cast<Index>(degree)}, *relations, columns));
}

Rows Annihilator::in_general(const Ring& target, const std::vector<Index>& variables) {
  if (vector_.empty()) return {unit_row(ring_)};
  for (;;) {
    ActionBuilder builder(engine_, ring_, basis_, vector_, vector_.size(), variables, bound_);
    try {
      const Walk found = general_fglm(engine_, builder.action(), target, variables);
      engine_.context.report("general FGLM on ", builder.layout().size, " monomials, degree ",
                             found.monomials.size() - found.basis.size());
      Rows rows = std::move(builder).store(Step::Kind::walk, found.moves, found.basis,
                                           select(found.monomials, target.descending(found.monomials)));
      std::ranges::reverse(rows);
      return rows;
    } catch (const BeyondBound& beyond) {
      admit(builder.lead(beyond.vector));
    }
  }
}

Rows Annihilator::in_general(const Ring& target) {
  std::vector<Index> variables(ring_.variables());
  std::iota(variables.begin(), variables.end(), 0);
  return in_general(target, variables);
}

}  // namespace saturation
