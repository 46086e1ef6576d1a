#include "ideals/saturate/bayer.hpp"

#include "groebner/f4.hpp"
#include "ideals/saturate/named_factor.hpp"
#include "ideals/saturate/side_by_side.hpp"

namespace saturation::core {
namespace {

struct Result {
  /// Those that were given, and the quotients. A whole basis would be far costlier to reduce in another
  /// ordering.
  Polynomials generators;
  Polynomials basis;
  std::optional<Ordering> basis_for;
};

/// In a reverse lexicographic ordering, the last variable divides the lead of a homogeneous polynomial only
/// if it divides all of it. Dividing it out therefore leaves a basis whose leads lack it: it is no zero
/// divisor.
Result basis_with_divisions(Engine& engine, const Ring& ring, Polynomials generators,
                            const std::vector<Index>& invertible) {
  F4 f4(engine, ring, {.invertible = invertible, .components = {}, .uses_sugar = false});
  f4.add_generators(generators);
  while (!f4.is_complete()) std::ranges::move(quotients_of_step(f4, ring), std::back_inserter(generators));
  return {std::move(generators), f4.basis().elements(), ring.ordering()};
}

/// Names the factor -z, saturates by z, and substitutes back.
Result saturate_by_polynomial(Engine& engine, const Ring& ring, const Result& ideal, const Polynomial& factor,
                              std::vector<Index> invertible) {
  const Degree weight = degree(ring, factor);
  if (weight < 0) return {unit_ideal(ring), {}, {}};
  if (weight == 0) return ideal;
  const NamedFactor named(ring, factor);
  const Ring& extended = named.extended;
  invertible.push_back(ring.variables());
  const Result saturated = basis_with_divisions(
      engine, extended, concatenated(transfer(ring, extended, ideal.generators), named.relations),
      invertible);

  // Substituting is a change of order, in which the known Hilbert series spares most of the elements.
  F4 f4(engine, named.substituted);
  f4.adopt(named.relations);
  f4.add_generators(saturated.generators);
  if (const auto numerator = hilbert_numerator(engine.context, extended, leads_of(extended, saturated.basis)))
    f4.complete_towards(*numerator);
  f4.complete();
  Polynomials result = f4.basis().elements();
  std::erase_if(result, [&](const Polynomial& polynomial) {
    return extended.exponent(polynomial.lead(), ring.variables()) != 0;
  });
  result = transfer(extended, ring, result);
  return {result, result, ring.ordering()};
}

/// Variables by which the ideal of some generators need not be saturated any more. Modulo a saturation in
/// which one term of a binomial generator is no zero divisor, the other term is none either.
class SettledVariables {
 public:
  SettledVariables(const Ring& ring, const Polynomials& generators)
      : ring_(ring), is_settled_(ring.variables()), terms_(ring.list()) {
    for (const Polynomial& polynomial : generators) {
      const MonomialList& support = polynomial.block->support;
      if (support.size() - polynomial.start() != (polynomial.has_lead() ? 1 : 2) ||
          !polynomial.has_term(polynomial.start()) || !polynomial.has_term(support.size() - 1))
        continue;
      terms_.push_back(polynomial.has_lead() ? polynomial.lead() : support[polynomial.start()]);
      terms_.push_back(support[support.size() - 1]);
    }
  }

  [[nodiscard]] bool contains(Index variable) const { return is_settled_[variable]; }

  void insert(Index variable) {
    is_settled_[variable] = true;
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (std::size_t i = 0; i < terms_.size(); ++i) {
        if (!covers(terms_[i]) || covers(terms_[i ^ 1])) continue;
        ring_.for_each_exponent(terms_[i ^ 1],
                                [&](std::size_t other, Exponent) { is_settled_[other] = true; });
        has_grown = true;
      }
    }
  }

 private:
  [[nodiscard]] bool covers(const Word* monomial) const {
    bool all = true;
    ring_.for_each_exponent(monomial,
                            [&](std::size_t variable, Exponent) { all = all && is_settled_[variable]; });
    return all;
  }

  const Ring& ring_;
  std::vector<bool> is_settled_;
  MonomialList terms_;  ///< Two for each binomial.
};

Result saturate_homogeneous(Engine& engine, const Ring& ring, const Polynomials& generators,
                            const Polynomials& factors, std::vector<Index> invertible, bool side_by_side) {
  std::vector<Index> variables = variables_among(ring, factors);
  std::ranges::sort(variables);
  invertible.insert(invertible.end(), variables.begin(), variables.end());
  if (side_by_side && std::ranges::min(degrees(ring, factors)) > 0) {
    const Polynomials basis = saturate_side_by_side(engine, ring, generators, factors, invertible);
    return {basis, basis, ring.ordering()};
  }
  Result result{generators, {}, {}};
  for (const Polynomial& factor : factors) {
    if (!as_variable(ring, factor)) result = saturate_by_polynomial(engine, ring, result, factor, invertible);
  }
  SettledVariables settled(ring, ring.is_module() ? Polynomials{} : generators);
  for (const Index variable : variables) {
    if (settled.contains(variable)) continue;
    settled.insert(variable);
    const auto has_variable = [&](const Polynomial& polynomial) {
      return ring.exponent(polynomial.lead(), variable) != 0;
    };
    if (result.basis_for && std::ranges::none_of(result.basis, has_variable)) continue;
    const Ring reordered = ring.ending_in(variable, ring.weights());
    result = basis_with_divisions(engine, reordered, std::move(result.generators), invertible);
  }
  return result;
}

}  // namespace

Polynomials saturate_by_bayer(Engine& engine, const Ring& ring, const Polynomials& generators,
                              const Polynomials& factors, const std::optional<Weights>& grading,
                              bool side_by_side) {
  if (grading) {
    const Result result =
        saturate_homogeneous(engine, ring.reordered(*grading), generators, factors, {}, side_by_side);
    return result.basis_for == ring.ordering() ? reduce_basis(engine, ring, result.basis)
                                               : groebner_basis(engine, ring, result.generators);
  }
  const Ring homogeneous = ring.homogenised();
  const Result result = saturate_homogeneous(engine, homogeneous, homogenise(ring, homogeneous, generators),
                                             homogenise(ring, homogeneous, factors),
                                             {static_cast<Index>(ring.variables())}, side_by_side);
  return result.basis_for == homogeneous.ordering()
             ? reduce_basis(engine, ring, transfer(homogeneous, ring, result.basis))
             : groebner_basis(engine, ring, transfer(homogeneous, ring, result.generators));
}

}  // namespace saturation::core
