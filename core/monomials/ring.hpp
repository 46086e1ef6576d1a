#pragma once

#include "monomials/monomials.hpp"
#include "monomials/ordering.hpp"

namespace saturation::core {

class Context;

/// A variable that generates a field over the prime field: every ideal contains its minimal polynomial. It
/// has the weight 0 and is compared last, so that leads and degrees are those over the larger field.
struct Extension {
  Index variable = no_index;
  Index degree = 1;
};

/// The values of consecutive forms of an ordering side by side in one word, which is the offset plus a linear
/// function of the exponents.
struct OrderKey {
  std::vector<Word> factors;
  Word offset = 0;
  unsigned bits = 0;
  std::size_t end = 0;  ///< The first form that did not fit.
};

/// The monomials of a polynomial ring, their ordering, and the degree by which F4 selects its work.
///
/// With a rank r above 1 they are those of a free module. The first two variables then name its units; see
/// `set_component`.
class Ring : public Monomials {
 public:
  Ring(unsigned bits, Ordering ordering, Weights weights, Index rank = 1, Extension extension = {})
      : Monomials(weights.size(), bits),
        ordering_(std::move(ordering)),
        weights_(std::move(weights)),
        rank_(rank),
        extension_(extension) {
    if (is_extended()) weights_[extension.variable] = 0;
  }
  /// The ring with the weighted reverse lexicographic ordering.
  Ring(unsigned bits, const Weights& weights)
      : Ring(bits, Ordering::weighted_reverse_lexicographic(weights), weights) {}

  [[nodiscard]] const Ordering& ordering() const { return ordering_; }
  [[nodiscard]] const Weights& weights() const { return weights_; }

  [[nodiscard]] Degree degree(const Word* monomial) const { return dot(monomial, weights_.data()); }
  /// Whether the ordering compares by the degree first, and all weights but the extension's are positive.
  [[nodiscard]] bool is_graded() const;

  [[nodiscard]] const Extension& extension() const { return extension_; }
  [[nodiscard]] bool is_extended() const { return extension_.degree > 1; }
  /// Whether the extension's variable divides the monomial. Among leads, those are its minimal polynomial's.
  [[nodiscard]] bool involves_extension(const Word* monomial) const {
    return is_extended() && exponent(monomial, extension_.variable) != 0;
  }

  [[nodiscard]] Index rank() const { return rank_; }
  [[nodiscard]] bool is_module() const { return rank_ > 1; }
  /// The number of the variables that name components, and so the first of the others.
  [[nodiscard]] Index first_variable() const { return is_module() ? 2 : 0; }
  /// The monomials that generate everything: 1, or the units of the module.
  [[nodiscard]] MonomialList units() const;

  /// The same ring or module with another ordering; by default the weighted reverse lexicographic one.
  [[nodiscard]] Ring reordered(Ordering ordering, Weights weights) const {
    return {bits(), std::move(ordering), std::move(weights), rank_, extension_};
  }
  [[nodiscard]] Ring reordered(const Weights& weights) const {
    return ending_in(weights.size() - 1, weights);
  }
  /// Reverse lexicographic, with `last` as the smallest variable.
  [[nodiscard]] Ring ending_in(std::size_t last, Weights weights) const;
  [[nodiscard]] Ring with_bits(unsigned bits) const { return {bits, ordering_, weights_, rank_, extension_}; }
  [[nodiscard]] Ring with_rank(Index rank) const { return {bits(), ordering_, weights_, rank, extension_}; }

  [[nodiscard]] bool less(const Word* left, const Word* right) const;

  /// A key that orders all monomials as the forms from `first` on do, as far as those fit.
  [[nodiscard]] OrderKey order_key(std::size_t first) const;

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
  Index rank_;
  Extension extension_;
};

inline Ring lexicographic_ring(const Ring& ring) {
  return {ring.bits(), Ordering::lexicographic(ring.variables()), Weights(ring.variables(), 1)};
}

}  // namespace saturation::core
