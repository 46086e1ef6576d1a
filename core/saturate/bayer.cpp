#include "saturate/bayer.hpp"

#include "f4/f4.hpp"

namespace saturation {
namespace {

/// In a reverse lexicographic ordering, the last variable divides the lead of a homogeneous polynomial only
/// if it divides all of it. Dividing it out therefore leaves a basis whose leads lack it: it is no zero
/// divisor.
Rows basis_with_divisions(Engine& engine, const Ring& ring, const Rows& generators,
                          const std::vector<Index>& invertible) {
  F4 f4(engine, ring, {.invertible = invertible, .components = {}, .uses_sugar = false});
  f4.add_generators(generators);
  f4.complete();
  return f4.reduced_basis();
}

struct Result {
  Rows rows;
  std::optional<Ordering> basis_for;
};

/// Names the factor -z, saturates by z, and substitutes back.
Result saturate_by_polynomial(Engine& engine, const Ring& ring, const Result& ideal, const Row& factor,
                              std::vector<Index> invertible) {
  const Degree weight = degree(ring, factor);
  if (weight < 0) return {unit_rows(ring), {}};
  if (weight == 0) return ideal;
  const Ring eliminating = ring.with_eliminated({weight});
  const Ring extended = ring.reordered(eliminating.weights());
  const Rows relations = in_each_component(extended, with_lead(transfer(ring, extended, {factor}).front(),
                                                               extended.power(ring.variables()).data()));
  invertible.push_back(ring.variables());
  const Rows basis = basis_with_divisions(
      engine, extended, concatenated(transfer(ring, extended, ideal.rows), relations), invertible);

  // Substituting is a change of order, in which the known Hilbert series spares most of the elements.
  const Ring substituted =
      ring.reordered(refined(form_of(extended.weights()), eliminating.ordering()), extended.weights());
  F4 f4(engine, substituted);
  f4.adopt(relations);
  f4.add_generators(basis);
  if (const auto numerator = hilbert_numerator(engine.context, extended, leads_of(extended, basis)))
    f4.complete_towards(*numerator);
  f4.complete();
  Rows result = f4.basis().rows();
  std::erase_if(result, [&](const Row& row) { return extended.exponent(row.lead(), ring.variables()) != 0; });
  return {transfer(extended, ring, result), ring.ordering()};
}

/// Variables by which the ideal of some generators need not be saturated any more. Modulo a saturation in
/// which one term of a binomial generator is no zero divisor, the other term is none either.
class SettledVariables {
 public:
  SettledVariables(const Ring& ring, const Rows& generators)
      : ring_(ring), is_settled_(ring.variables()), terms_(ring.list()) {
    for (const Row& row : generators) {
      const MonomialList& support = row.block->support;
      const Element* const values = row.block->coefficients->row(row.index);
      if (support.size() - row.start() != (row.has_lead() ? 1 : 2) || values[row.start()] == 0 ||
          values[support.size() - 1] == 0)
        continue;
      terms_.push_back(row.has_lead() ? row.lead() : support[row.start()]);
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

Result saturate_homogeneous(Engine& engine, const Ring& ring, const Rows& generators, const Rows& factors,
                            std::vector<Index> invertible) {
  std::vector<Index> variables = variables_among(ring, factors);
  std::ranges::sort(variables);
  invertible.insert(invertible.end(), variables.begin(), variables.end());
  Result result{generators, {}};
  for (const Row& factor : factors) {
    if (!as_variable(ring, factor)) result = saturate_by_polynomial(engine, ring, result, factor, invertible);
  }
  SettledVariables settled(ring, ring.is_module() ? Rows{} : generators);
  for (const Index variable : variables) {
    if (settled.contains(variable)) continue;
    settled.insert(variable);
    const auto has_variable = [&](const Row& row) { return ring.exponent(row.lead(), variable) != 0; };
    if (result.basis_for && std::ranges::none_of(result.rows, has_variable)) continue;
    const Ring reordered = ring.ending_in(variable, ring.weights());
    result = {basis_with_divisions(engine, reordered, result.rows, invertible), reordered.ordering()};
  }
  return result;
}

}  // namespace

Rows saturate_by_bayer(Engine& engine, const Ring& ring, const Rows& generators, const Rows& factors,
                       const std::optional<Weights>& grading) {
  if (grading) {
    const Result result = saturate_homogeneous(engine, ring.reordered(*grading), generators, factors, {});
    return result.basis_for == ring.ordering() ? reduce_basis(engine, ring, result.rows)
                                               : groebner_basis(engine, ring, result.rows);
  }
  const Ring homogeneous = ring.homogenised();
  const Result result =
      saturate_homogeneous(engine, homogeneous, homogenise(ring, homogeneous, generators),
                           homogenise(ring, homogeneous, factors), {static_cast<Index>(ring.variables())});
  const Rows rows = transfer(homogeneous, ring, result.rows);
  return result.basis_for == homogeneous.ordering() ? reduce_basis(engine, ring, rows)
                                                    : groebner_basis(engine, ring, rows);
}

}  // namespace saturation
