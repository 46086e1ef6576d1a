#pragma once

#include <map>
#include <optional>

#include "engine/engine.hpp"
#include "groebner/koszul_bound.hpp"
#include "groebner/pairs.hpp"
#include "monomials/hilbert.hpp"

namespace saturation::core {

/// Faugere's F4, one step at a time, so that callers can act between the steps.
class F4 {
 public:
  struct Settings {
    /// Variables that are divided out of new elements: the ideal may grow towards its saturation by them.
    std::vector<Index> invertible;
    /// Variables that name the components of a free module. The caller then sees to its minimal polynomials.
    std::vector<Index> components;
    /// Whether pairs are selected by the degree that they would have after homogenising, the sugar strategy
    /// of Giovini, Mora, Niesi, Robbiano and Traverso. Otherwise the degree of their lcm decides.
    bool uses_sugar;
    /// With sugar, the pairs of elements whose leads have this variable wait for one more degree.
    Index delayed = no_index;
  };

  F4(Engine& engine, const Ring& ring, const Settings& settings = {{}, {}, false, no_index});

  /// Polynomials of any form. Each enters the matrix of its degree.
  void add_generators(const Polynomials& generators);
  /// A minimal Groebner basis, before any other element of its component.
  void adopt(const Polynomials& basis);
  /// Monic polynomials whose leads no lead of the basis divides.
  void insert(const Polynomials& members);
  /// The same for elements that the adopted basis has gained elsewhere. They form no pairs with it, so the
  /// result is a Groebner basis only once the adopted elements are one.
  void adopt_more(const Polynomials& members);

  /// The degree of the next step, or `no_degree` once the basis is complete.
  [[nodiscard]] Degree next_degree() const;
  [[nodiscard]] bool is_complete() const { return next_degree() == no_degree; }
  [[nodiscard]] std::size_t next_pair_count() const { return pairs_.count(next_degree()); }

  /// The figures of a step. Costs are in the meter's units.
  struct Statistics {
    Degree degree = 0;
    std::size_t pairs = 0;
    std::size_t found = 0;
    double cost = 0;
    double row_cost = 0;  ///< Of one dense row.
  };
  [[nodiscard]] const Statistics& last_step() const { return last_; }
  [[nodiscard]] const Statistics& step_before() const { return before_; }

  /// Reduces the pairs and generators of the least degree and returns the new elements. `known` bounds their
  /// number. After many falls in degree it may stop early, and keep them all for a later step.
  Polynomials step(std::optional<std::size_t> known = {});
  void complete();

  /// Completes a homogeneous basis whose Hilbert function is at least that of `bound` in every degree, and
  /// does no work where the bound is met. Returns the first degree where the bound is not attained,
  /// `no_degree` if there is none, and nothing if the series outgrows 64 bits; the basis is complete in the
  /// second case only.
  std::optional<Degree> complete_towards(const HilbertNumerator& bound);

  /// While the generators behave as a regular sequence does, their bound; otherwise null.
  [[nodiscard]] const KoszulBound* koszul_bound() const { return koszul_ ? &*koszul_ : nullptr; }

  /// The elements with minimal leads.
  [[nodiscard]] const Basis& basis();
  [[nodiscard]] Polynomials reduced_basis() { return reduce_basis(engine_, ring_, basis().elements()); }

 private:
  void enter(const Polynomials& members, unsigned families, bool with_pairs);
  [[nodiscard]] std::vector<Degree> ecarts(const Polynomials& members) const;
  /// Multiples of elements, which a step reduces before others enter.
  struct Targets {
    std::vector<const Polynomial*> polynomials;
    MonomialList multipliers;
  };
  Targets targets_of(const std::vector<Pairs::Pair>& pairs, const Polynomials& generators);
  MacaulayMatrix matrix_of(const Targets& targets, std::size_t begin, std::size_t end, const Basis& reducers);
  std::optional<std::size_t> missing_by_koszul(Degree degree, std::size_t pairs);
  /// What a step has found, and whether that settles all its pairs.
  struct Outcome {
    Polynomials found;
    bool is_settled = true;
  };
  Outcome reduce_all(const Targets& targets, Degree degree, bool has_generators,
                     std::optional<std::size_t> known);
  Outcome reduce_until(const Targets& targets, Degree degree, std::size_t known);
  Polynomials echelon(MacaulayMatrix matrix, const EchelonRequest& request);
  Polynomials monic_over_extension(const Polynomials& members);
  void skip_below(Degree degree);

  Polynomials take_generators(Degree degree);

  Engine& engine_;
  const Ring& ring_;
  Settings settings_;
  std::vector<Word> invertible_;
  Polynomials elements_;
  Pairs pairs_;
  std::map<Degree, Polynomials> generators_;
  std::optional<Basis> basis_;
  Statistics last_;
  Statistics before_;
  std::optional<KoszulBound> koszul_;
  Index last_rows_ = 0;
  Index last_columns_ = 0;
  Index last_panels_ = 0;
  std::size_t most_columns_ = 0;
  double row_cost_ = 0;
  double reach_ =
      1.25;  ///< So many targets for each new element have been enough in the steps with a known rank.
  double yield_ = 1;  ///< New elements for each target in the last step.
};

/// Whether the lead of a new element lies below the degree of its step.
inline bool has_fallen(const Ring& ring, const Polynomials& found, Degree degree) {
  return std::ranges::any_of(found,
                             [&](const Polynomial& element) { return ring.degree(element.lead()) < degree; });
}

/// Whether polynomials in any form are a Groebner basis. Like a step of F4, it can miss a pair by chance.
bool is_groebner_basis(Engine& engine, const Ring& ring, const Polynomials& polynomials);

/// The reduced Groebner basis.
Polynomials groebner_basis(Engine& engine, const Ring& ring, const Polynomials& generators,
                           bool uses_sugar = false);

}  // namespace saturation::core
