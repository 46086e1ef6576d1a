#pragma once

#include <optional>
#include <span>

#include "call/context.hpp"
#include "numeric/field/kernels.hpp"
#include "numeric/integers/prime_tree.hpp"

namespace saturation::core {

/// Chinese remaindering and rational reconstruction modulo the product of some primes.
class Remainders {
 public:
  /// A residue passes for a small number by chance once in 2^margin, if there are enough primes.
  static constexpr slong margin = 40;

  Remainders(Context& context, const Kernels& kernels, std::span<const mp_limb_t> primes);
  Remainders(const Remainders&) = delete;
  Remainders& operator=(const Remainders&) = delete;
  ~Remainders();

  [[nodiscard]] std::size_t count() const { return primes_.size(); }
  [[nodiscard]] slong usable_bits() const { return usable_bits_; }
  [[nodiscard]] bool is_small(const Integer& value) const { return value.bits() < usable_bits_; }
  [[nodiscard]] bool is_small(const mpz_class& value) const {
    return std::cmp_less(mpz_sizeinbase(value.get_mpz_t(), 2), usable_bits_);
  }

  /// An integer with these residues: the one of least absolute value, if that is small.
  Integer combine(const std::vector<mp_limb_t>& residues) { return tree_.combine(residues); }
  /// The same for `scale` times each column of the residues, which have a row for each prime, from `first`
  /// on.
  void combine(std::span<Element* const> residues, std::size_t first, const Integer& scale,
               std::span<mpz_class> values);

  [[nodiscard]] Integer multiply(const Integer& left, const Integer& right) const;
  /// Replaces each value by the congruent one of least absolute value.
  void reduce(std::span<mpz_class> values) const;
  /// The denominator of a small fraction with this residue, if it takes at most so many of the usable bits.
  [[nodiscard]] std::optional<Integer> denominator(const Integer& value, slong bits) const;

  /// The primes at which a small fraction would have another residue than this value has, if they are few.
  [[nodiscard]] std::vector<mp_limb_t> dissenting_primes(const Integer& value);

 private:
  class Cofactors;

  Context& context_;
  const Kernels& kernels_;
  std::span<const mp_limb_t> primes_;
  Integer modulus_;
  slong usable_bits_;
  PrimeTree tree_;
  std::unique_ptr<Cofactors> cofactors_;
};

}  // namespace saturation::core
