#include "ideals/proofs/proofs.hpp"

#include "engine/slices.hpp"
#include "groebner/annihilator.hpp"
#include "groebner/f4.hpp"
#include "groebner/radical.hpp"
#include "ideals/proofs/presentation.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {
namespace {

/// In dimension zero, what is no zero divisor is a unit.
bool generates_unit_ideal(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomials& by) {
  constexpr std::size_t long_basis = 100;  // A shorter one has hardly more reducers than relations.
  // With several generators, F4 leaves the large staircase in a low degree.
  if (basis.size() >= long_basis && (by.size() == 1 || 4 * by.size() <= ring.variables())) {
    if (const std::optional<Presentation> presentation = Presentation::of(engine, ring, basis))
      return presentation->is_spanned_by(by);
  }
  F4 f4(engine, ring);
  f4.adopt(basis);
  f4.add_generators(by);
  f4.complete();
  return is_unit_ideal(ring, f4.basis().elements());
}

/// For homogeneous H and f, the Hilbert series of H + <f> is at least (1 - t^deg f) times that of H in every
/// degree, with equality exactly if f is no zero divisor. Homogenising keeps the zero divisors.
Verdict compare_hilbert_series(Engine& engine, const Ring& ring, const Polynomials& basis,
                               const Polynomial& polynomial) {
  const Ring homogeneous = ring.homogenised();
  const Degree shift = degree(ring, polynomial);
  const auto numerator = hilbert_numerator(engine.context, ring, leads_of(ring, basis));
  const auto bound = numerator ? subtract(*numerator, *numerator, shift) : std::nullopt;
  if (!bound || shift < 0) return {};
  F4 f4(engine, homogeneous);
  f4.adopt(homogenise(ring, homogeneous, basis));
  f4.add_generators(homogenise(ring, homogeneous, in_each_component(ring, polynomial)));
  const std::optional<Degree> short_at = f4.complete_towards(*bound);
  if (short_at == no_degree) return {"Hilbert series", {}};
  return {std::nullopt, short_at ? std::optional(*short_at - shift) : std::nullopt};
}

std::size_t length_of(const Polynomial& element) {
  std::size_t count = 0;
  element.for_each_monomial([&](const Word*) { ++count; });
  return count;
}

/// The forms of highest degree of a basis, with the last variable set to 1. If a test holds there for those
/// forms of some polynomials, what they annihilate has finite dimension, and so is torsion. The section has
/// one variable less, and its ideal one dimension.
struct SectionAtInfinity {
  /// Nothing unless the quotient is seen to have no torsion.
  static std::optional<SectionAtInfinity> of(Engine& engine, const Ring& ring, const Polynomials& basis) {
    const std::optional<Presentation> presentation = Presentation::of(engine, ring, basis);
    if (!presentation || !presentation->is_torsion_free()) return std::nullopt;
    const Ring section = ring.reordered(Weights(ring.weights().begin(), ring.weights().end() - 1));
    return SectionAtInfinity{section, with_minimal_leads(engine.context, section,
                                                         transfer(ring, section, top_forms(ring, basis)))};
  }

  Ring ring;
  Polynomials basis;
};

/// `by` is monic and reduced.
bool is_saturated_at_infinity(Engine& engine, const Ring& ring, const Polynomials& basis,
                              const Polynomials& by) {
  const std::optional<SectionAtInfinity> section = SectionAtInfinity::of(engine, ring, basis);
  return section && prove_saturated(engine, section->ring, {section->ring, section->basis},
                                    transfer(ring, section->ring, top_forms(ring, by)))
                        .proof;
}

/// One change of order turns each ideal into polynomials in one variable.
std::vector<bool> sieve_points(Engine& engine, const Ring& ring, const Polynomials& basis,
                               std::vector<Polynomials> ideals) {
  const Ring wide = ring.with_bits(32);
  const std::optional<Polynomials> shape =
      Annihilator(engine, wide, repacked(ring, wide, basis), {constant_one(wide)}).in_shape_position({});
  if (!shape) return std::vector<bool>(ideals.size());
  for (Polynomials& ideal : ideals) ideal = repacked(ring, wide, ideal);
  return lack_common_zeros(engine, lexicographic_ring(wide), *shape, ideals);
}

Verdict test_ideal(Engine& engine, const Ring& ring, const Polynomials& basis, const Polynomials& by) {
  if (is_zero_dimensional(ring, leads_of(ring, basis))) {
    return generates_unit_ideal(engine, ring, basis, by) ? Verdict{"unit ideal", {}} : Verdict{};
  }
  if (is_saturated_at_infinity(engine, ring, basis, by)) return {"section at infinity", {}};
  const Basis reducers(ring, basis);
  Reduction reduction(engine, ring, reducers);
  reduction.append_each(by);
  const Polynomial general =
      (by.size() == 1 ? engine.normal_forms(reduction.matrix()) : engine.combinations(reduction.matrix(), 1))
          .front();
  // One generator that is no zero divisor is enough, and a short one keeps the matrices sparse.
  constexpr std::size_t most_tries = 3;  // Each failure costs up to as much as the general test.
  Polynomials shortest = by;
  std::ranges::stable_sort(shortest, {}, length_of);
  shortest.resize(std::min(shortest.size(), most_tries));
  for (const Polynomial& generator : shortest) {
    if (2 * length_of(generator) > length_of(general)) break;
    Verdict verdict = compare_hilbert_series(engine, ring, basis,
                                             normal_forms(engine, ring, reducers, {generator}).front());
    if (verdict.proof) return verdict;
  }
  return compare_hilbert_series(engine, ring, basis, general);
}

}  // namespace

Verdict prove_saturated(Engine& engine, const Ring& ring, const Basis& basis, const Polynomials& by) {
  assert_that("a proof needs a minimal basis for a degree ordering",
              [&] { return ring.is_graded() && has_minimal_leads(ring, basis.elements()); });
  const Context::InPhase phase(engine.context, Phase::proofs);
  const Engine::Aside aside(engine);
  const Context::Silence silence(engine.context);
  const MonomialList& leads = basis.leads().generators();
  if (is_unit_ideal(ring, basis.elements())) return {"unit ideal", {}};
  const Polynomials forms = span_modulo(engine, ring, basis, by);
  if (forms.empty()) return {std::nullopt, 0};
  // The lead of a product is then on the staircase whenever that of the other factor is.
  const std::vector<Word> occupied = ring.lcm(leads);
  if (std::ranges::any_of(
          forms, [&](const Polynomial& form) { return ring.coprime(form.lead(), occupied.data()); })) {
    return {"coprime leading monomials", {}};
  }
  return test_ideal(engine, ring, basis.elements(), forms);
}

std::vector<bool> prove_each_saturated(Engine& engine, const Ring& ring, const Polynomials& basis,
                                       std::vector<Polynomials> ideals) {
  const Context::InPhase phase(engine.context, Phase::proofs);
  const Engine::Aside aside(engine);
  const Context::Silence silence(engine.context);
  std::vector<bool> all_alike(ideals.size(), is_unit_ideal(ring, basis));
  if (is_unit_ideal(ring, basis) || basis.empty() || ring.is_module() || ring.is_extended()) return all_alike;
  if (is_zero_dimensional(ring, leads_of(ring, basis)))
    return sieve_points(engine, ring, basis, std::move(ideals));
  const std::optional<SectionAtInfinity> section = SectionAtInfinity::of(engine, ring, basis);
  if (!section) return all_alike;
  const Basis reducers(ring, basis);
  for (Polynomials& ideal : ideals)
    ideal = transfer(ring, section->ring, top_forms(ring, span_modulo(engine, ring, reducers, ideal)));
  return prove_each_saturated(engine, section->ring, section->basis, std::move(ideals));
}

}  // namespace saturation::core
