#pragma once

#include "numeric/actions/univariate.hpp"

namespace saturation::core {

/// A random extension of the prime field. An element is a polynomial in its generator, of a lower degree than
/// the modulus.
class ExtensionField {
 public:
  ExtensionField(Context& context, std::uint32_t prime, std::size_t degree);

  [[nodiscard]] const Univariate& modulus() const { return modulus_; }
  Univariate random();
  Univariate multiply(const Univariate& left, const Univariate& right) {
    return remainder(algebra_, product(algebra_, left, right), modulus_);
  }
  void add_multiple(Univariate& sum, Residue factor, const Univariate& term) const;

 private:
  Algebra algebra_;
  Univariate modulus_;
};

}  // namespace saturation::core
