// The functions of saturation.hpp for submodules, and for fields beyond the prime fields.
#pragma once

#include "saturation.hpp"

#pragma GCC visibility push(default)
namespace saturation::general {

/// A polynomial ring over a field with parameters, or a free module over it.
///
/// A term of a `Polynomial` then lists the exponents of the variables, those of the parameters and, in a
/// module, its component from 1 on. A scalar has the component 0. Denominators in the parameters are cleared.
struct Space {
  PolynomialRing ring;  ///< The variables, their ordering, and the prime field.
  std::size_t parameters = 0;
  /// Makes a single parameter algebraic. It must be irreducible, and has one exponent for each term.
  std::optional<Polynomial> minimal_polynomial = std::nullopt;
  std::size_t rank = 0;  ///< 0 for the ring itself.
  /// How many forms of the ordering are compared before the component is; by default all.
  std::size_t forms_before_component = SIZE_MAX;
  bool is_first_component_largest = false;

  /// How many of a polynomial's `exponents` belong to each term.
  [[nodiscard]] std::size_t term_width() const { return ring.variables + parameters + (rank > 0 ? 1 : 0); }
};

// A result is the reduced basis over the field. Over rational functions its coefficients are polynomials in
// the parameters without a common factor. `by` consists of scalars.

GroebnerBasis std_f4(const Space& space, const Ideal& ideal, const Options& options = {});
GroebnerBasis sat_f4(const Space& space, const Ideal& ideal, const Ideal& by, const Options& options = {});
GroebnerBasis sat_product_f4(const Space& space, const Ideal& ideal, const std::vector<Ideal>& factors,
                             const Options& options = {});
BasisWithExponent sat_f4_with_exp(const Space& space, const Ideal& ideal, const Ideal& by,
                                  const Options& options = {});
/// If `by` consists of vectors, the result is the ideal of the scalars that take them into the submodule.
GroebnerBasis quotient_f4(const Space& space, const Ideal& ideal, const Ideal& by,
                          const Options& options = {});
GroebnerBasis eliminate_f4(const Space& space, const Ideal& ideal, const std::vector<std::size_t>& variables,
                           const Options& options = {});
GroebnerBasis intersect_f4(const Space& space, const Ideal& first, const Ideal& second,
                           const Options& options = {});

/// These two take ideals only.
GroebnerBasis colon_fglm(const Space& space, const Ideal& ideal, const Ideal& by,
                         const Options& options = {});
GroebnerBasis sat_fglm(const Space& space, const Ideal& ideal, const Ideal& by, const Options& options = {});

}  // namespace saturation::general
#pragma GCC visibility pop
