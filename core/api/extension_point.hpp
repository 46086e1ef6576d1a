#pragma once

#include <map>

#include "fglm/univariate.hpp"
#include "saturation/general.hpp"

namespace saturation {

/// Random values for the parameters of a space, in a large extension of its prime field. Values in the prime
/// field cannot tell t from t^p, so they are not enough to check a result.
class ExtensionPoint {
 public:
  /// The space must have a positive characteristic, and outlive the point.
  ExtensionPoint(const general::Space& space, const Options& options);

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

  Univariate random_element();
  Univariate multiplied(const Univariate& left, const Univariate& right);
  Univariate power_product(std::span<const std::uint32_t> exponents, std::span<const Univariate> values);
  [[nodiscard]] std::vector<std::uint32_t> monomial_of(const std::uint32_t* term,
                                                       std::size_t parameters) const;
  Terms evaluated(const Polynomial& polynomial, Values& point);

  const general::Space& space_;
  Context context_;
  Algebra algebra_;
  Univariate modulus_;
  Values point_;
  Values generator_{{{0, 1}}, {}};  ///< The one parameter of the extended space, as itself.
  general::Space extended_;
};

}  // namespace saturation
