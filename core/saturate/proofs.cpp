#include "saturate/proofs.hpp"

#include "f4/f4.hpp"
#include "poly/staircase.hpp"
#include "saturate/fibre.hpp"
#include "saturate/presentation.hpp"

namespace saturation {
namespace {

/// In dimension zero, what is no zero divisor is a unit.
bool generates_unit_ideal(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by) {
  constexpr std::size_t long_basis = 100;  // A shorter one has hardly more reducers than relations.
  // With many generators, F4 leaves the large staircase in a low degree.
  if (basis.size() >= long_basis && 2 * by.size() < ring.variables()) {
    if (const std::optional<Presentation> presentation = Presentation::of(engine, ring, basis))
      return presentation->is_spanned_by(by);
  }
  F4 f4(engine, ring);
  f4.adopt(basis);
  f4.add_generators(by);
  f4.complete();
  return is_unit_ideal(ring, f4.basis().rows());
}

/// For homogeneous H and f, the Hilbert series of H + <f> is at least (1 - t^deg f) times that of H in every
/// degree, with equality exactly if f is no zero divisor. Homogenising keeps the zero divisors.
Verdict compare_hilbert_series(Engine& engine, const Ring& ring, const Rows& basis, const Row& polynomial) {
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

std::size_t length_of(const Row& row) {
  std::size_t count = 0;
  row.for_each_term([&](const Word*, Element) { ++count; });
  return count;
}

/// If the test holds for the forms of highest degree with the last variable set to 1, what `by` annihilates
/// has finite dimension, and so is torsion. That test has one variable less, and the ideal one dimension.
bool is_saturated_at_infinity(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by) {
  const std::optional<Presentation> presentation = Presentation::of(engine, ring, basis);
  if (!presentation || !presentation->is_torsion_free()) return false;
  const Fibre section(engine, ring, {static_cast<Index>(ring.variables() - 1)}, 1);
  Rows minimal;
  for (const Index index :
       minimal_generators(engine.context, section.ring(), section.project(leads_of(ring, basis))))
    minimal.push_back(basis[index]);
  const Reducers reducers(section.ring(), engine.kernels, section.specialise(top_forms(ring, minimal), true));
  const Rows forms = top_forms(ring, span_modulo(engine, ring, Reducers(ring, engine.kernels, basis), by));
  return prove_saturated(engine, section.ring(), reducers, section.specialise(forms, false))
      .proof.has_value();
}

Verdict test_ideal(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by) {
  if (is_zero_dimensional(ring, leads_of(ring, basis))) {
    return generates_unit_ideal(engine, ring, basis, by) ? Verdict{"unit ideal", {}} : Verdict{};
  }
  if (is_saturated_at_infinity(engine, ring, basis, by)) return {"section at infinity", {}};
  const Reducers reducers(ring, engine.kernels, basis);
  MatrixBuilder builder(engine, ring, reducers);
  builder.add_each(by);
  MacaulayMatrix matrix = std::move(builder).symbolic_preprocessing();
  const Row general =
      (by.size() == 1 ? engine.normal_forms(std::move(matrix)) : engine.combinations(std::move(matrix), 1))
          .front();
  // One generator that is no zero divisor is enough, and a short one keeps the matrices sparse.
  constexpr std::size_t most_tries = 3;  // Each failure costs up to as much as the general test.
  Rows shortest = by;
  std::ranges::stable_sort(shortest, {}, length_of);
  shortest.resize(std::min(shortest.size(), most_tries));
  for (const Row& generator : shortest) {
    if (2 * length_of(generator) > length_of(general)) break;
    Verdict verdict = compare_hilbert_series(engine, ring, basis,
                                             normal_forms(engine, ring, reducers, {generator}).front());
    if (verdict.proof) return verdict;
  }
  return compare_hilbert_series(engine, ring, basis, general);
}

}  // namespace

Verdict prove_saturated(Engine& engine, const Ring& ring, const Reducers& basis, const Rows& by) {
  const Context::InPhase phase(engine.context, Phase::proofs);
  const Engine::Aside aside(engine);
  const Context::Silence silence(engine.context);
  const MonomialList& leads = basis.leads().generators();
  if (is_unit_ideal(ring, basis.rows())) return {"unit ideal", {}};
  const Rows forms = span_modulo(engine, ring, basis, by);
  if (forms.empty()) return {std::nullopt, 0};
  // The lead of a product is then on the staircase whenever that of the other factor is.
  const std::vector<Word> occupied = ring.lcm(leads);
  if (std::ranges::any_of(forms,
                          [&](const Row& form) { return ring.coprime(form.lead(), occupied.data()); })) {
    return {"coprime leading monomials", {}};
  }
  std::vector<Index> absent = absent_variables(ring, leads);
  std::erase_if(absent, [&](Index variable) { return variable < ring.first_variable(); });
  if (absent.empty()) return test_ideal(engine, ring, basis.rows(), forms);

  // The quotient is a free module over the absent variables, so what is injective on one fibre is injective.
  const Fibre fibre(engine, ring, absent);
  Verdict verdict =
      test_ideal(engine, fibre.ring(), fibre.specialise(basis.rows(), true), fibre.specialise(forms, false));
  if (verdict.proof) *verdict.proof += " on a fibre";
  return verdict;
}

}  // namespace saturation
