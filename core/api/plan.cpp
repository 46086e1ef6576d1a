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

Ring work_ring(const Context& context, const Question& question, bool starts_from_basis) {
  const Ring& ring = question.ring;
  if (starts_from_basis || (has_degree_ordering(ring) && !question.is_lexicographic())) return ring;
  const Weights ones(ring.variables(), 1);
  return {ring.bits(),
          question.is_lexicographic() ? ones : find_grading(context, ring, question.ideal).value_or(ones)};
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
      work(work_ring(context, question, starts_from_basis)),
      target(target_ring(question, work)),
      ideal(append(question.ideal)),
      by(append(question.by)) {
  if (!question.is_saturation()) return;
  const Method method = question.method;
  const bool has_monomials_only = std::ranges::all_of(
      question.by, [](const ExactPolynomial& generator) { return generator.size() == 1; });
  if (question.by.size() > 1) {
    ExactPolynomials parts;
    for (const ExactPolynomial& generator : question.by) {
      context.check_interrupt();
      parts.push_back(radical_part(work, question.characteristic, generator));
    }
    radical_parts = append(parts);
  }
  if (question.by.size() == 1 || method == Method::elimination || method == Method::bayer ||
      has_monomials_only) {
    for (const ExactPolynomial& generator : question.by) {
      context.check_interrupt();
      factors.push_back(append(radical_factors(work, question.characteristic, generator)));
    }
  }
  if (method == Method::bayer || (method == Method::automatic && has_monomials_only))
    grading = find_grading(context, work, inputs);
}

Plan::Range Plan::append(const ExactPolynomials& polynomials) {
  inputs.insert(inputs.end(), polynomials.begin(), polynomials.end());
  return {inputs.size() - polynomials.size(), inputs.size()};
}

}  // namespace saturation
