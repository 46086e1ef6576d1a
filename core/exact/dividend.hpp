#pragma once

#include <array>
#include <set>

#include "exact/exact_polynomial.hpp"
#include "monomials/monomial_table.hpp"

namespace saturation::core {

/// A polynomial over the integers under construction, which gives up its terms from the largest down. Its
/// coefficients lie outside GMP's allocator, so that threads can add to them.
class Dividend {
 public:
  Dividend(Context& context, const Ring& ring)
      : context_(context), ring_(ring), monomials_(ring.words()), pending_(Greater{this}) {}
  Dividend(const Dividend&) = delete;
  Dividend& operator=(const Dividend&) = delete;

  /// Adds factor * multiplier * the terms of the polynomial from `first` on.
  void add(const ExactPolynomial& polynomial, std::size_t first, const Word* multiplier,
           const mpz_class& factor);
  /// Multiplies by a positive integer.
  void scale(const mpz_class& factor);
  /// Removes the largest term; false if the polynomial is zero.
  bool pop(std::vector<Word>& monomial, mpz_class& coefficient);

 private:
  using Limbs = std::vector<mp_limb_t>;
  /// The sums of the positive and of the negative products.
  using Coefficient = std::array<Limbs, 2>;
  struct Greater {
    const Dividend* of;
    bool operator()(Index left, Index right) const {
      return of->ring_.less(of->monomials_[right], of->monomials_[left]);
    }
  };

  /// Calls `job(index, multiply)` for `count` products of numbers of about these sizes, on threads if that
  /// pays.
  template <class Job>
  void for_each_product(std::size_t count, std::size_t limbs, std::size_t other_limbs, const Job& job);

  Context& context_;
  const Ring& ring_;
  MonomialTable monomials_;
  std::vector<Coefficient> coefficients_;
  std::set<Index, Greater> pending_;
};

}  // namespace saturation::core
