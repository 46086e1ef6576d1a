#pragma once

#include "poly/monomials.hpp"
#include "poly/ordering.hpp"

namespace saturation {

class Context;

/// The monomials of a polynomial ring, their ordering, and the degree by which F4 selects its work.
class Ring : public Monomials {
 public:
  Ring(unsigned bits, Ordering ordering, Weights weights)
      : Monomials(weights.size(), bits), ordering_(std::move(ordering)), weights_(std::move(weights)) {}
  /// The ring with the weighted reverse lexicographic ordering.
  Ring(unsigned bits, const Weights& weights)
      : Ring(bits, Ordering::weighted_reverse_lexicographic(weights), weights) {}

  [[nodiscard]] const Ordering& ordering() const { return ordering_; }
  [[nodiscard]] const Weights& weights() const { return weights_; }

  [[nodiscard]] Degree degree(const Word* monomial) const { return dot(monomial, weights_.data()); }
  [[nodiscard]] bool less(const Word* left, const Word* right) const;

  /// The first of the descending monomials that is less than this one.
  [[nodiscard]] Index first_below(const MonomialList& monomials, const Word* monomial) const;

  /// The indices of the monomials, from the largest monomial down.
  [[nodiscard]] std::vector<Index> descending(const MonomialList& monomials,
                                              Context* context = nullptr) const;

  /// This ring with one more variable for each weight. The ordering eliminates them, the first one first.
  [[nodiscard]] Ring with_eliminated(const Weights& weights) const;

  /// This ring with a variable of weight 1 that homogenises without changing any leading monomial.
  [[nodiscard]] Ring homogenised() const;

 private:
  Ordering ordering_;
  Weights weights_;
};

}  // namespace saturation
