#pragma once

#include <map>
#include <optional>

#include "f4/engine.hpp"
#include "f4/pairs.hpp"
#include "poly/hilbert.hpp"

namespace saturation {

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
  void add_generators(const Rows& generators);
  /// A minimal Groebner basis, before any other element of its component.
  void adopt(const Rows& basis);
  /// Monic polynomials whose leads no lead of the basis divides.
  void insert(const Rows& rows);
  /// The same for elements that the adopted basis has gained elsewhere. They form no pairs with it, so the
  /// result is a Groebner basis only once the adopted elements are one.
  void adopt_more(const Rows& rows);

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

  /// Rough tails may have the leads of other new elements. They save work where the elements are hardly used.
  enum class Tails : std::uint8_t { reduced, rough };

  /// Reduces the pairs and generators of the least degree and returns the new elements. `known` bounds their
  /// number. After many falls in degree it may stop early, and keep them all for a later step.
  Rows step(std::optional<std::size_t> known = {}, Tails tails = Tails::reduced);
  void complete();

  /// Completes a homogeneous basis whose Hilbert function is at least that of `bound` in every degree, and
  /// does no work where the bound is met. Returns the first degree where the bound is not attained,
  /// `no_degree` if there is none, and nothing if the series outgrows 64 bits; the basis is complete in the
  /// second case only.
  std::optional<Degree> complete_towards(const HilbertNumerator& bound);

  /// The elements with minimal leads.
  [[nodiscard]] const Reducers& basis();
  [[nodiscard]] Rows reduced_basis() { return reduce_basis(engine_, ring_, basis().rows()); }

 private:
  void enter(const Rows& rows, unsigned families, bool with_pairs);
  [[nodiscard]] std::vector<Degree> ecarts(const Rows& rows) const;
  const Reducers& reducers();
  void add_pair_rows(const std::vector<Pairs::Pair>& pairs, MatrixBuilder& builder);
  Rows echelon(MacaulayMatrix matrix, const EchelonRequest& request);
  Rows monic_over_extension(const Rows& rows);
  void skip_below(Degree degree);

  Rows take_generators(Degree degree);

  Engine& engine_;
  const Ring& ring_;
  Settings settings_;
  std::vector<Word> invertible_;
  Rows elements_;
  Rows retired_;  ///< Elements without minimal leads that may still be the best reducers of their multiples.
  Pairs pairs_;
  std::map<Degree, Rows> generators_;
  std::optional<Reducers> basis_;
  std::optional<Reducers> reducers_;
  Statistics last_;
  Statistics before_;
  Index last_columns_ = 0;
  double yield_ = 1;  ///< New elements for each target in the last step.
};

/// The reduced Groebner basis.
Rows groebner_basis(Engine& engine, const Ring& ring, const Rows& generators, bool uses_sugar = false);

}  // namespace saturation
