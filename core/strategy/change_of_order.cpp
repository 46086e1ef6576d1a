#include "strategy/change_of_order.hpp"

#include "groebner/annihilator.hpp"
#include "groebner/change_order.hpp"
#include "groebner/f4.hpp"
#include "monomials/staircase.hpp"
#include "strategy/policy.hpp"

namespace saturation::core {
namespace {

std::size_t stored_terms(const Polynomials& basis) {
  std::size_t terms = 0;
  for (const Polynomial& polynomial : basis) terms += polynomial.places();
  return terms;
}

/// Whether the basis leaves out so much of a staircase of this size that its normal forms may be sparse too.
bool is_sparse(const Polynomials& basis, std::size_t degree) {
  constexpr std::size_t sparsity = 8;  // Generic bases have more than half of the monomials.
  std::size_t terms = 0;
  for (const Polynomial& polynomial : basis) polynomial.for_each_monomial([&](const Word*) { ++terms; });
  return sparsity * terms < basis.size() * degree;
}

/// FGLM works with dense matrices, which do not suit a tall staircase under few or short polynomials.
bool suits_fglm(const Ring& ring, const Polynomials& basis) {
  constexpr std::size_t small_degree = 300;  // Its cube takes about a millisecond.
  return staircase(ring, Divisors(ring, leads_of(ring, basis)), no_degree, small_degree + stored_terms(basis))
      .has_value();
}

/// The monomials without the last variable up to a degree, descending lexicographically; nothing beyond
/// `limit`.
std::optional<MonomialList> leading_candidates(const Ring& lexicographic, Degree degree, std::size_t limit) {
  MonomialList last = lexicographic.list();
  last.push_back(lexicographic.power(lexicographic.variables() - 1).data());
  const std::optional<MonomialList> all =
      staircase(lexicographic, Divisors(lexicographic, last), degree, limit);
  return all ? std::optional(select(*all, lexicographic.descending(*all))) : std::nullopt;
}

/// Each way is tried only if the cheaper ones before it do not apply.
Polynomials by_fglm(Engine& engine, const Ring& source, const Polynomials& basis, const Ring& target,
                    bool tries_shape_position) {
  // The general FGLM is cubic in the degree D, and a Hermite form of m monomials takes m D^2 slower
  // operations.
  constexpr std::size_t degree_per_monomial = 16;
  // Each try costs a Wiedemann sequence, and the two lowest degrees serve small groups of symmetries.
  constexpr Degree highest_candidates = 3;
  constexpr std::size_t most_candidates =
      64;  // Larger blocks make the sequence as costly as the general FGLM.
  Annihilator ideal(engine, source, basis, {constant_one(source)});
  if (target.ordering() != Ordering::lexicographic(target.variables()) || source.is_extended())
    return ideal.in_general(target);

  const Divisors leads(source, leads_of(source, basis));
  const std::size_t degree = staircase(source, leads, no_degree, SIZE_MAX).value_or(source.list()).size();
  if (is_sparse(basis, degree)) {
    if (std::optional<Polynomials> polynomials = ideal.on_sparse_rows(target)) return std::move(*polynomials);
  }
  if (tries_shape_position) {
    if (std::optional<Polynomials> polynomials = ideal.by_one_sequence(degree))
      return std::move(*polynomials);
  }
  for (Degree bound = 2; bound <= highest_candidates; ++bound) {
    const auto candidates =
        leading_candidates(target, bound, std::min(degree / degree_per_monomial, most_candidates));
    if (!candidates) break;
    if (std::optional<Polynomials> polynomials = ideal.by_hermite_form(*candidates, degree))
      return std::move(*polynomials);
  }
  return ideal.in_general(target);
}

}  // namespace

Ring eliminating(const Ring& ring, const std::vector<Word>& eliminated) {
  Ordering::Form form;
  ring.for_each_exponent(eliminated.data(), [&](std::size_t variable, Exponent) {
    form.push_back({static_cast<Index>(variable), ring.weights()[variable]});
  });
  return ring.reordered(refined(std::move(form), ring.ordering()), ring.weights());
}

Polynomials without_variables(Engine& engine, const Ring& ring, Polynomials basis,
                              const std::vector<Word>& eliminated) {
  std::erase_if(basis, [&](const Polynomial& polynomial) {
    return !ring.coprime(polynomial.lead(), eliminated.data());
  });
  return reduce_basis(engine, ring, basis);
}

Polynomials change_order(Engine& engine, Races& races, const Plan& plan, const Ring& source,
                         const Polynomials& basis, const Ring& target, const std::vector<Word>& eliminated,
                         bool tries_shape_position) {
  if (source.ordering() == target.ordering()) return basis;
  const Context::InPhase phase(engine.context, Phase::change_of_order);
  const auto kept = [&](Polynomials polynomials) {
    return without_variables(engine, target, std::move(polynomials), eliminated);
  };
  if (basis.size() == 1 || keeps_leads(target, basis)) return kept(adopt_basis(engine, target, basis));

  const bool is_whole = source.is_one(eliminated.data());
  const auto fglm = [&] {
    if (is_whole) return by_fglm(engine, source, basis, target, tries_shape_position);
    std::vector<Index> variables;
    for (Index variable = 0; variable < source.variables(); ++variable) {
      if (source.exponent(eliminated.data(), variable) == 0) variables.push_back(variable);
    }
    if (variables.empty()) return Polynomials{};
    return Annihilator(engine, source, basis, {constant_one(source)}).in_general(target, variables);
  };
  const bool is_finite = is_zero_dimensional(source, leads_of(source, basis));
  const bool favours_fglm = is_finite && suits_fglm(source, basis);
  // A basis that suits FGLM is dense, whatever the input was.
  const double others = favours_fglm ? policy::on_dense_input : 1;
  // Nor is a rival that is still at the start likely to overtake it.
  const Discount discount(engine.context.meter(), favours_fglm ? policy::unlikely : 1);
  return races.run<Polynomials>(
      is_whole ? "change of order" : "elimination",
      {{"FGLM", favours_fglm ? 1 : (is_finite ? policy::unlikely : 0), fglm},
       {"Hilbert-driven F4", others,
        [&] { return kept(change_order_by_hilbert_series(engine, source, basis, target)); }},
       {"F4", others * plan.rival(policy::unlikely),
        [&] { return kept(groebner_basis(engine, target, basis, true)); }}});
}

}  // namespace saturation::core
