#pragma once

#include <map>

#include "numeric/actions/extension_field.hpp"
#include "saturation/general.hpp"

namespace saturation::core {

/// The logarithm of the degree of a polynomial in the parameters, off whose zeros a wrong basis for I and J
/// shows. docs/guarantees.md derives it.
double bits_of_unlucky_degree(const general::Space& space, const Ideal& ideal, const Ideal& by,
                              const GroebnerBasis& basis);

/// Random values for the parameters of a space, in a large extension of its prime field. Values in the prime
/// field cannot tell t from t^p, so they are not enough to check a result.
class ExtensionPoint {
 public:
  /// The space must have a positive characteristic, and outlive the point. The point is a zero of a given
  /// polynomial of a degree below 2^degree_bits with a chance below 2^-40.
  ExtensionPoint(const general::Space& space, const Options& options, double degree_bits);

  /// The space over the extension.
  [[nodiscard]] const general::Space& space() const { return extended_; }
  Ideal specialised(const Ideal& ideal);
  /// Whether a reduced basis over the rational functions becomes this one, up to a factor of each element.
  bool takes(const GroebnerBasis& basis, const GroebnerBasis& image);

 private:
  /// The coefficients that are not zero, by their exponents of the variables and their component.
  using Terms = std::map<std::vector<std::uint32_t>, Univariate>;

  struct Values {
    std::vector<Univariate> values;                           ///< For each parameter.
    std::map<std::vector<std::uint32_t>, Univariate> powers;  ///< The products met so far.
  };

  Univariate power_product(std::span<const std::uint32_t> exponents, std::span<const Univariate> values);
  [[nodiscard]] std::vector<std::uint32_t> monomial_of(const std::uint32_t* term,
                                                       std::size_t parameters) const;
  Terms evaluated(const saturation::Polynomial& polynomial, Values& point);

  const general::Space& space_;
  Context context_;
  ExtensionField field_;
  Values point_;
  Values generator_{{{0, 1}}, {}};  ///< The one parameter of the extended space, as itself.
  general::Space extended_;
};

}  // namespace saturation::core
