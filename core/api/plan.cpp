#include "api/plan.hpp"

#include "exact/factors.hpp"
#include "exact/grading.hpp"
#include "poly/staircase.hpp"

namespace saturation {
namespace {

bool has_degree_ordering(const Ring& ring) {
  return degree_weights(ring.ordering(), ring.variables()).has_value();
}

bool has_coprime_leads(const Ring& ring, const ExactPolynomials& polynomials) {
  std::vector<Word> seen = ring.one();
  return std::ranges::all_of(polynomials, [&](const ExactPolynomial& polynomial) {
    const bool is_coprime = ring.coprime(seen.data(), polynomial.support[0]);
    ring.lcm(seen.data(), polynomial.support[0], seen.data());
    return is_coprime;
  });
}

/// The caller's promise is used only where the colon route needs a basis of I anyway, and never in a proof.
bool can_start_from_basis(const Context& context, const Question& question) {
  const Ring& ring = question.ring;
  if (question.operation == Operation::basis) return has_coprime_leads(ring, question.ideal);
  if (!question.is_lexicographic() || !question.is_groebner_basis || context.proof()) return false;
  if (question.method != Method::automatic && question.method != Method::colon) return false;
  return has_degree_ordering(ring) || is_zero_dimensional(ring, leads_of(ring, question.ideal));
}

std::optional<Ring> triangular_ring(const Question& question) {
  constexpr double least_degree = 12;
  constexpr double most_solutions = 20000;
  const Ring& ring = question.ring;
  const auto is_high = [&](const ExactPolynomial& polynomial) {
    return ring.degree(polynomial.support[0]) >= least_degree;
  };
  if (question.ideal.size() != ring.variables() || ring.variables() == 1 ||
      std::ranges::none_of(question.ideal, is_high))
    return std::nullopt;
  const Ring lexicographic(ring.bits(), Ordering::lexicographic(ring.variables()),
                           Weights(ring.variables(), 1));
  const MonomialList leads = leads_of(ring, repacked(ring, lexicographic, question.ideal));
  if (!is_zero_dimensional(ring, leads)) return std::nullopt;
  double solutions = 1;
  double largest = 0;
  for (std::size_t i = 0; i < leads.size(); ++i) {
    solutions *= static_cast<double>(lexicographic.degree(leads[i]));
    largest = std::max(largest, static_cast<double>(lexicographic.degree(leads[i])));
  }
  if (solutions > std::min(most_solutions, largest * largest / least_degree)) return std::nullopt;
  return lexicographic;
}

Ring work_ring(const Context& context, const Question& question, bool starts_from_basis) {
  const Ring& ring = question.ring;
  if (starts_from_basis || (has_degree_ordering(ring) && !question.is_lexicographic())) return ring;
  const Weights ones(ring.variables(), 1);
  return {ring.bits(),
          question.is_lexicographic() ? ones : find_grading(context, ring, question.ideal).value_or(ones)};
}

Degree degree(const Ring& ring, std::span<const ExactPolynomial> polynomials) {
  Degree largest = 0;
  for (const ExactPolynomial& polynomial : polynomials) {
    for (std::size_t i = 0; i < polynomial.size(); ++i)
      largest = std::max(largest, ring.degree(polynomial.support[i]));
  }
  return largest;
}

Ring target_ring(const Question& question, const Ring& work) {
  const Ring& ring = question.ring;
  if (!question.is_lexicographic() && work.ordering() == ring.ordering()) return work;
  return {std::min(32U, 2 * ring.bits()),
          question.is_lexicographic() ? Ordering::lexicographic(ring.variables()) : ring.ordering(),
          Weights(ring.variables(), 1)};
}

}  // namespace

Plan::Plan(const Context& context, const Question& question)
    : question(question),
      starts_from_basis(can_start_from_basis(context, question)),
      triangular(starts_from_basis ? std::nullopt : triangular_ring(question)),
      work(work_ring(context, question, starts_from_basis)),
      target(target_ring(question, work)),
      ideal(append(question.ideal)),
      by(append(question.by)) {
  if (!question.is_saturation()) return;
  if (question.by.size() > 1) {
    ExactPolynomials parts;
    for (const ExactPolynomial& generator : question.by) {
      context.check_interrupt();
      parts.push_back(radical_part(work, question.characteristic, generator));
    }
    radical_parts = append(parts);
  }
  const std::size_t first_factor = inputs.size();
  for (const ExactPolynomial& generator : question.by) {
    context.check_interrupt();
    factors.push_back(append(radical_factors(work, question.characteristic, generator)));
  }
  if (question.method == Method::f4sat || question.method == Method::elimination) return;
  grading = find_grading(context, work, inputs);
  // A factor of low degree tends to need a high exponent, and F4SAT a round of searches for each power. But
  // homogenising a few very high powers makes for long chains of reductions.
  constexpr Degree homogenised_below = 64;
  const Degree top = degree(work, question.ideal);
  uses_bayer = question.method == Method::bayer || grading ||
               (2 * degree(work, std::span(inputs).subspan(first_factor)) <= top && top < homogenised_below);
}

Plan::Range Plan::append(const ExactPolynomials& polynomials) {
  inputs.insert(inputs.end(), polynomials.begin(), polynomials.end());
  return {inputs.size() - polynomials.size(), inputs.size()};
}

}  // namespace saturation
