#include "strategy/plan.hpp"

#include <cmath>

#include "exact/grading.hpp"
#include "exact/parameters.hpp"
#include "ideals/colon/sparse_fglm_colon.hpp"
#include "monomials/staircase.hpp"
#include "strategy/policy.hpp"

namespace saturation::core {
namespace {

Degree degree(const Ring& ring, std::span<const ExactPolynomial> polynomials) {
  Degree largest = 0;
  for (const ExactPolynomial& polynomial : polynomials) {
    for (std::size_t i = 0; i < polynomial.size(); ++i)
      largest = std::max(largest, ring.degree(polynomial.support[i]));
  }
  return largest;
}

/// How many of the polynomials have a lead that is coprime to all earlier leads.
std::size_t count_coprime_leads(const Ring& ring, const ExactPolynomials& polynomials) {
  std::vector<Word> seen = ring.one();
  return std::ranges::count_if(polynomials, [&](const ExactPolynomial& polynomial) {
    const bool is_coprime = ring.coprime(seen.data(), polynomial.support[0]);
    ring.lcm(seen.data(), polynomial.support[0], seen.data());
    return is_coprime;
  });
}

/// The caller's hint is followed only where the colon route needs a basis of I anyway. Each run checks it.
bool can_start_from_basis(const Context& context, const Question& question) {
  const Ring& ring = question.ring;
  if (question.operation == Operation::basis)
    return count_coprime_leads(ring, question.ideal) == question.ideal.size();
  if (!question.is_lexicographic() || !question.is_groebner_basis || context.proof()) return false;
  if (question.method != Method::automatic && question.method != Method::colon) return false;
  return ring.is_graded() || is_zero_dimensional(ring, leads_of(ring, question.ideal));
}

std::optional<Ring> triangular_ring(const Question& question) {
  const Ring& ring = question.ring;
  if (question.ideal.size() != ring.variables() || ring.variables() == 1 || ring.is_module())
    return std::nullopt;
  const Ring lexicographic = lexicographic_ring(ring);
  if (!is_zero_dimensional(ring, leads_of(ring, repacked(ring, lexicographic, question.ideal))))
    return std::nullopt;
  return lexicographic;
}

/// The degree decides how F4 and homogenising proceed, and with weights beyond this they take steps of too
/// uneven a size, or exponents overflow.
bool has_moderate_weights(const Weights& weights) {
  constexpr Degree largest = 1 << 12;
  return std::ranges::max(weights) <= largest;
}

/// Weights for which each variable that occurs in one term alone, by itself, is as heavy as the rest of its
/// polynomial. The graph of a map is then nearly homogeneous.
Weights graph_weights(const Ring& ring, const ExactPolynomials& polynomials) {
  std::vector<std::size_t> occurrences(ring.variables());
  for (const ExactPolynomial& polynomial : polynomials) {
    for (std::size_t i = 0; i < polynomial.size(); ++i)
      ring.for_each_exponent(polynomial.support[i],
                             [&](std::size_t variable, Exponent) { ++occurrences[variable]; });
  }
  Weights weights(ring.variables(), 1);
  const Ring plain = ring.reordered(weights);
  for (const ExactPolynomial& polynomial : polynomials) {
    const Degree top = degree(plain, {&polynomial, 1});
    for (std::size_t i = 0; i < polynomial.size(); ++i) {
      if (plain.degree(polynomial.support[i]) != 1 || ring.is_module()) continue;
      ring.for_each_exponent(polynomial.support[i], [&](std::size_t variable, Exponent) {
        if (occurrences[variable] == 1) weights[variable] = top;
      });
    }
  }
  return weights;
}

Ring work_ring(Context& context, const Question& question, bool starts_from_basis) {
  const Ring& ring = question.ring;
  const Weights ones(ring.variables(), 1);
  if (starts_from_basis) return ring;
  if (question.is_lexicographic()) return ring.reordered(ones);
  const bool eliminates = question.operation == Operation::elimination;
  if (ring.is_graded() && has_moderate_weights(ring.weights()) && !eliminates) return ring;
  const Weights weights = find_grading(context, ring, question.ideal, policy::negligible)
                              .value_or(eliminates ? graph_weights(ring, question.ideal) : ones);
  return ring.reordered(has_moderate_weights(weights) ? weights : ones);
}

/// 1 if the generators of I have, on average, a good part of the monomials up to their degree. Otherwise it
/// grows from 0 with the number of their terms.
double density_of(const Question& question) {
  const Ring ring = question.ring.reordered(Weights(question.ring.variables(), 1));
  const std::size_t variables = ring.variables() - ring.first_variable() - question.structure.parameters;
  double parts = 0;
  double lengths = 0;
  double count = 0;
  for (const ExactPolynomial& polynomial : question.ideal) {
    // A few terms of a huge degree, be it in the parameters, decide the cost whatever the others are.
    if (const std::uint64_t whole = degree(ring, {&polynomial, 1});
        whole >= std::max<std::uint64_t>(policy::least_tall_degree, 2 * polynomial.size()))
      return 0;
    const MonomialList monomials =
        without_parameters(ring, question.structure.parameters, polynomial.support);
    double terms = 0;
    Degree top = 0;
    for (std::size_t i = 0; i < monomials.size(); ++i) {
      terms += i == 0 || !ring.equal(monomials[i - 1], monomials[i]) ? 1 : 0;
      top = std::max(top, ring.degree(monomials[i]) - (ring.rank() - 1));
    }
    if (top == 0) continue;
    double all = ring.rank();
    for (std::size_t k = 1; k <= variables; ++k) all *= 1 + static_cast<double>(top) / static_cast<double>(k);
    parts += std::log(terms >= policy::many_terms ? 1 : terms / all);
    lengths += std::log(std::min(terms, policy::many_terms) / policy::few_terms);
    ++count;
  }
  if (parts > count * std::log(policy::least_density)) return 1;
  return lengths <= 0 ? 0 : lengths / count / std::log(policy::many_terms / policy::few_terms);
}

/// Some strategies take J's generators in turn, and the first tends to leave the others little to do.
ExactPolynomials simplest_first(const Ring& ring, const Question& question) {
  ExactPolynomials polynomials = question.by;
  if (!question.structure.groups.empty()) return polynomials;
  std::ranges::stable_sort(polynomials, {}, [&](const ExactPolynomial& polynomial) {
    return std::pair(polynomial.size(), degree(ring, {&polynomial, 1}));
  });
  return polynomials;
}

Ring target_ring(const Question& question, const Ring& work) {
  const Ring& ring = question.ring;
  if (!question.is_lexicographic() && work.ordering() == ring.ordering()) return work;
  const Weights weights(ring.variables(), 1);
  return ring
      .reordered(question.is_lexicographic() ? Ordering::lexicographic(ring.variables()) : ring.ordering(),
                 weights)
      .with_bits(std::min(32U, 2 * ring.bits()));
}

}  // namespace

Plan::Plan(Context& context, const Question& question)
    : question(question),
      starts_from_basis(can_start_from_basis(context, question)),
      work(work_ring(context, question, starts_from_basis)),
      target(target_ring(question, work)),
      density(density_of(question)),
      is_dense(2 * density > 1),
      is_nearly_a_basis(target.ordering() == work.ordering() ||
                        2 * count_coprime_leads(target, repacked(question.ring, target, question.ideal)) >=
                            question.ideal.size() ||
                        (question.is_groebner_basis && target.ordering() == question.ring.ordering())),
      triangular(starts_from_basis ? std::nullopt : triangular_ring(question)),
      ideal(append(question.ideal)),
      by(append(simplest_first(work, question))) {}

Plan::Plan(Context& context, const Question& question, const Plan& outer, ExactPolynomials specialised)
    : Plan(context, question) {
  inputs = std::move(specialised);
  radical_parts = outer.radical_parts;
  factors = outer.factors;
  colon_factors = outer.colon_factors;
  if (question.is_saturation()) find_weights(context);
}

Plan::Plan(Context& context, const Question& question, bool is_thorough) : Plan(context, question) {
  if (question.is_saturation()) prepare_saturation(context, is_thorough);
  if (question.operation == Operation::quotient && question.by.size() == 1)
    prepare_colon(context, is_thorough);
}

double Plan::rival(double share) const {
  return share * std::pow(policy::on_dense_input, density);
}

std::vector<Factor> Plan::factors_of(Context& context, const ExactPolynomial& polynomial, bool is_thorough) {
  context.check_interrupt();
  const double cost = factoring_cost(work, polynomial);
  const bool is_now = cost <= (is_thorough ? policy::longest_uninterrupted : policy::negligible);
  if (!is_now && cost <= policy::longest_uninterrupted) postponed += cost;
  return factorise(work, question.characteristic, polynomial, is_now);
}

void Plan::prepare_saturation(Context& context, bool is_thorough) {
  ExactPolynomials parts;
  for (const ExactPolynomial& generator : simplest_first(work, question)) {
    const std::vector<Factor> found = factors_of(context, generator, is_thorough);
    const bool is_squarefree =
        std::ranges::all_of(found, [](const Factor& factor) { return factor.multiplicity == 1; });
    parts.push_back(is_squarefree ? generator : radical_part(work, question.characteristic, found));
    ExactPolynomials bases;
    for (const Factor& factor : found) bases.push_back(factor.base);
    factors.push_back(append(bases));
  }
  radical_parts = append(parts);
  find_weights(context);
}

void Plan::find_weights(Context& context) {
  if (question.method == Method::f4sat || question.method == Method::elimination) return;
  grading = find_grading(context, work, inputs, policy::negligible);
  if (grading && !has_moderate_weights(*grading)) grading.reset();
}

void Plan::prepare_colon(Context& context, bool is_thorough) {
  ExactPolynomials list;
  for (Factor& factor : factors_of(context, question.by.front(), is_thorough)) {
    // The power of a variable stays whole.
    if (Word* const monomial = factor.base.support[0]; factor.base.size() == 1) {
      work.for_each_exponent(monomial, [&](std::size_t variable, Exponent) {
        work.set(monomial, variable, std::exchange(factor.multiplicity, 1));
      });
    }
    list.insert(list.end(), factor.multiplicity, factor.base);
  }
  if (list.size() > 1) colon_factors = append(list);
}

Plan::Range Plan::append(const ExactPolynomials& polynomials) {
  inputs.insert(inputs.end(), polynomials.begin(), polynomials.end());
  return {inputs.size() - polynomials.size(), inputs.size()};
}

}  // namespace saturation::core
