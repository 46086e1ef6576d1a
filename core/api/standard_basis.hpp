// Standard bases for local and mixed orderings.
#pragma once

#include "api/general.hpp"

namespace saturation::core {

/// The terms of a space, as its ordering sees them.
class OrderedTerms {
 public:
  using Term = std::span<const std::uint32_t>;
  /// Terms compare as these do.
  using Key = std::vector<std::int64_t>;

  explicit OrderedTerms(const general::Space& space)
      : space(space), variables(space.ring.variables), width(space.term_width()) {}

  [[nodiscard]] Term term(const saturation::Polynomial& polynomial, std::size_t i) const {
    return {&polynomial.exponents[i * width], width};
  }
  [[nodiscard]] std::uint64_t degree(Term term) const;
  [[nodiscard]] std::uint32_t component(Term term) const { return space.rank > 0 ? term.back() : 0; }
  [[nodiscard]] Key key(Term term) const;

  /// A standard basis that generates a part of what another does, and has the same leads, generates it all.
  [[nodiscard]] std::vector<Key> leads(const GroebnerBasis& basis) const;
  /// The elements of a standard basis that have minimal leads, by increasing lead.
  [[nodiscard]] GroebnerBasis minimal(Context& context, GroebnerBasis basis) const;
  /// The ideal of 1 in place of one that has a unit among its generators. That is a polynomial whose lead is
  /// a number, which must have no parameters.
  void simplify_unit(Ideal& ideal) const;

  const general::Space& space;
  std::size_t variables;
  std::size_t width;
};

/// A minimal one, by Lazard's method. The referee, unless it is null, hears of the work.
GroebnerBasis standard_basis(Context& context, const general::Space& space, Ideal ideal,
                             const Options& options, Referee* referee);

}  // namespace saturation::core
