#include "groebner/annihilator.hpp"

#include <cmath>
#include <numeric>

#include "engine/products.hpp"
#include "groebner/action_builder.hpp"
#include "groebner/pairs.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {
namespace {

/// The columns of `sparse_fglm`.
MonomialList shape_monomials(const Ring& ring, const Rows& basis) {
  MonomialList monomials = ring.list();
  for (std::size_t variable = 0; variable + 1 < basis.size(); ++variable)
    ring.set(monomials.append(), variable, 1);
  for (std::size_t exponent = basis.width - monomials.size(); exponent-- > 0;) {
    ring.set(monomials.append(), ring.variables() - 1, exponent);
  }
  return monomials;
}

}  // namespace

Annihilator::Annihilator(Engine& engine, const Ring& ring, const Polynomials& basis,
                         const Polynomials& polynomials)
    : engine_(engine),
      ring_(ring),
      basis_(ring, basis),
      vector_(normal_forms(engine, ring, basis_, polynomials)) {
  assert_that("the ring is graded, or the ideal zero-dimensional",
              [&] { return ring.is_graded() || is_zero_dimensional(ring, leads_of(ring, basis)); });
  std::erase_if(vector_, [](const Polynomial& row) { return row.is_zero(); });
  // In generic coordinates, the monomials of finite order lie just below the leads with the last variable.
  for (const Polynomial& row : basis) {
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

void Annihilator::admit(const Polynomials& rows) {
  for (const Polynomial& row : rows) {
    const Word* lead = nullptr;
    row.for_each_monomial([&](const Word* monomial) { lead = lead == nullptr ? monomial : lead; });
    if (lead != nullptr) admit(lead);
  }
}

Polynomials Annihilator::multiples(const MonomialList& monomials) const {
  Reduction reduction(engine_, ring_, basis_);
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    reduction.append_each(vector_, monomials[i]);
  }
  return reduction.normal_forms();
}

/// These are 1 and the variables but the last. Further monomials fill the block up, so that each pass over
/// the matrix serves more vectors.
MonomialList Annihilator::start_monomials(std::size_t divisors) const {
  // The matrix of a large basis outgrows the caches, and then needs more work for each byte that is read.
  // Danilevsky's method, for a finite staircase, also reduces each entry once for each block, while the work
  // on the recurrences grows with its size.
  const auto elements = static_cast<double>(basis_.elements().size());
  const std::size_t block =
      bound_ == no_degree && vector_.size() == 1
          ? lane_step * std::clamp<std::size_t>(std::llround(std::sqrt(elements / 80)), 2, 6)
          : 12 * std::clamp<std::size_t>(basis_.elements().size() / 400, 1, 4);
  constexpr std::size_t smallest_blocked_basis = 24;
  const std::size_t others = ring_.variables() - 1;
  MonomialTable monomials(ring_.words());
  std::vector<Word> product = ring_.one();
  monomials.insert(product.data());
  for (std::size_t variable = 0; variable < others; ++variable)
    monomials.insert(ring_.power(variable).data());
  if (basis_.elements().size() < smallest_blocked_basis) return monomials.monomials();
  for (std::size_t i = others;
       i < monomials.size() * others && (monomials.size() + divisors) * vector_.size() < block; ++i) {
    ring_.multiply(monomials[i / others], monomials[1 + i % others], product.data());
    monomials.insert(product.data());
  }
  return monomials.monomials();
}

/// The products with the divisors follow those with the variables.
Polynomials Annihilator::start_rows(const MonomialList& monomials, const Polynomials& divisors) const {
  Polynomials products;
  for (const Polynomial& divisor : divisors)
    products = concatenated(std::move(products),
                            Multiplication(engine_, ring_, basis_.elements(), divisor)(vector_));
  Polynomials rows = multiples(monomials);
  rows.insert(rows.begin() + static_cast<std::ptrdiff_t>(ring_.variables() * vector_.size()),
              products.begin(), products.end());
  return rows;
}

std::optional<Polynomials> Annihilator::by_sequence(const Polynomials& divisors, std::size_t degree) {
  if (vector_.empty()) return Polynomials{constant_one(ring_)};
  const Index last = ring_.variables() - 1;
  const MonomialList monomials = start_monomials(divisors.size());
  const Polynomials start = start_rows(monomials, divisors);
  admit(start);
  for (;;) {
    ActionBuilder builder(engine_, ring_, basis_, start, vector_.size(), {last}, bound_);
    const std::unique_ptr<Operators> operators = builder.operators();
    engine_.context.report("Sigma has ", builder.layout().size, " monomials, Sigma' ", builder.layout().kept,
                           ", with ", operators->dense_rows(0), " normal forms");
    try {
      if (!operators->find_recurrences()) return std::nullopt;
      if (const OwnedRows basis = operators->shape_basis(last, divisors.size())) {
        Polynomials rows =
            builder.store(task::SparseFglm{builder.layout(), last, static_cast<Index>(divisors.size())},
                          *basis, shape_monomials(ring_, *basis));
        std::ranges::reverse(rows);
        return rows;
      }
      std::vector<Index> order = lexicographic_ring(ring_).descending(monomials);
      const OwnedRows relations = operators->hermite_relations(degree, order);
      if (!relations) return std::nullopt;
      return stored_hermite_form(builder, *relations, select(monomials, order), degree, order);
    } catch (const BeyondBound& beyond) {
      admit(builder.lead(beyond));
    }
  }
}

std::optional<Polynomials> Annihilator::by_hermite_form(const MonomialList& monomials, std::size_t degree) {
  const Index last = ring_.variables() - 1;
  ActionBuilder builder(engine_, ring_, basis_, multiples(monomials), vector_.size(), {last}, bound_);
  const std::unique_ptr<Operators> operators = builder.operators();
  const OwnedRows relations =
      operators->find_recurrences() ? operators->hermite_relations(degree, {}) : nullptr;
  return relations ? stored_hermite_form(builder, *relations, monomials, degree, {}) : std::nullopt;
}

// The relations lie in the ideal, so they are a Groebner basis once their leads leave no more than its
// degree.
std::optional<Polynomials> Annihilator::stored_hermite_form(ActionBuilder& builder, const Rows& relations,
                                                            const MonomialList& monomials, Index degree,
                                                            std::vector<Index> order) {
  const Index last = ring_.variables() - 1;
  MonomialList columns = ring_.list();
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    const Index end = i + 1 < monomials.size() ? relations.pivots[i + 1] : relations.width;
    while (columns.size() < end) {
      columns.push_back(monomials[i]);
      ring_.set(columns[columns.size() - 1], last, end - columns.size());
    }
  }
  const Divisors leads(ring_, select(columns, relations.pivots));
  if (!staircase(ring_, leads, no_degree, degree)) return std::nullopt;
  return reduce_basis(
      engine_, lexicographic_ring(ring_),
      builder.store(task::HermiteForm{builder.layout(), degree, std::move(order)}, relations, columns));
}

std::optional<Polynomials> Annihilator::by_walk(const Ring& target, const std::vector<Index>& variables,
                                                bool only_on_sparse_rows) {
  if (vector_.empty()) return Polynomials{constant_one(ring_)};
  // Most of a lexicographic staircase consists of powers of the last variable times monomials of low degree.
  // The other variables' normal forms of high degree cost most, and are seldom needed.
  const bool is_lexicographic = target.ordering() == Ordering::lexicographic(target.variables());
  Degree early_bound = is_lexicographic && variables.size() > 1
                           ? degree(ring_, vector_) + degree(ring_, basis_.elements()) / 2
                           : no_degree;
  for (;;) {
    ActionBuilder builder(engine_, ring_, basis_, vector_, vector_.size(), variables, bound_, early_bound);
    engine_.context.report("multiplication matrices on ", builder.layout().size, " monomials");
    try {
      const std::optional<Visited> found =
          builder.operators()->general_fglm(target, variables, only_on_sparse_rows);
      if (!found) return std::nullopt;
      engine_.context.report("general FGLM on ", builder.layout().size, " monomials, degree ",
                             found->monomials.size() - found->basis->size());
      Polynomials rows = builder.store(task::Fglm{builder.layout(), found->moves}, *found->basis,
                                       select(found->monomials, target.descending(found->monomials)));
      std::ranges::reverse(rows);
      return rows;
    } catch (const BeyondBound& beyond) {
      if (std::exchange(early_bound, no_degree) == no_degree) admit(builder.lead(beyond));
    }
  }
}

std::vector<Index> Annihilator::all_variables() const {
  std::vector<Index> variables(ring_.variables());
  std::iota(variables.begin(), variables.end(), 0);
  return variables;
}

Polynomials Annihilator::in_general(const Ring& target, const std::vector<Index>& variables) {
  return by_walk(target, variables, false).value_or(Polynomials{});
}

Polynomials Annihilator::in_general(const Ring& target) {
  return in_general(target, all_variables());
}

std::optional<Polynomials> Annihilator::on_sparse_rows(const Ring& target) {
  return by_walk(target, all_variables(), true);
}

}  // namespace saturation::core
