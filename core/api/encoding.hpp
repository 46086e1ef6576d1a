#pragma once

#include "saturation/general.hpp"
#include "strategy/question.hpp"

namespace saturation::core {

/// Writes a question about a `Space` as one about polynomials over the prime field. Components become two
/// first variables, and the parameters that occur become a last block.
class Encoding {
 public:
  /// Throws unless the space is valid and the polynomials fit it.
  Encoding(const general::Space& space, std::initializer_list<const Ideal*> ideals);

  /// Vectors gain the multiples of the minimal polynomial. Throws if an element is of the other kind.
  [[nodiscard]] Ideal encoded(const Ideal& ideal, bool are_vectors) const;
  /// The basis without the multiples of the minimal polynomial.
  [[nodiscard]] GroebnerBasis decoded(GroebnerBasis basis, bool are_vectors) const;
  /// The leading exponents of a decoded basis, without those of the parameters.
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> leads(const GroebnerBasis& basis) const;
  [[nodiscard]] bool has_vectors(const Ideal& ideal) const;

  PolynomialRing ring;
  Structure structure;

 private:
  [[nodiscard]] Ordering ordering() const;

  const general::Space& space_;
  std::size_t width_;  ///< Of a term of the space.
  std::size_t first_;  ///< The encoded place of the first variable.
  std::vector<std::size_t>
      kept_;  ///< The places in a term of the space that the encoded variables from there on have.
};

}  // namespace saturation::core
