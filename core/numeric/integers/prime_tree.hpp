#pragma once

#include <span>
#include <vector>

#include "numeric/integers/integer.hpp"

namespace saturation::core {

/// FLINT's product tree of distinct primes. It takes an integer to all its residues, and back, in nearly
/// linear time. Like `Integer`, it is for the calling thread alone.
class PrimeTree {
 public:
  explicit PrimeTree(std::span<const ulong> primes) : count_(primes.size()) {
    fmpz_comb_init(comb_, primes.data(), static_cast<slong>(primes.size()));
    fmpz_comb_temp_init(scratch_, comb_);
  }
  PrimeTree(const PrimeTree&) = delete;
  PrimeTree& operator=(const PrimeTree&) = delete;
  ~PrimeTree() {
    fmpz_comb_temp_clear(scratch_);
    fmpz_comb_clear(comb_);
  }

  std::vector<ulong> residues(const Integer& value) {
    std::vector<ulong> result(count_);
    fmpz_multi_mod_ui(result.data(), value.get(), comb_, scratch_);
    return result;
  }

  /// An integer with these residues: the one of least absolute value, if that is small.
  Integer combine(const std::vector<ulong>& residues) {
    Integer value;
    fmpz_multi_CRT_ui(value.get(), residues.data(), comb_, scratch_, 1);
    return value;
  }

 private:
  std::size_t count_;
  fmpz_comb_t comb_;
  fmpz_comb_temp_t scratch_;
};

inline Integer product_of(std::span<const ulong> primes) {
  if (primes.size() <= 1) return Integer(primes.empty() ? 1 : static_cast<slong>(primes.front()));
  Integer product = product_of(primes.first(primes.size() / 2));
  fmpz_mul(product.get(), product.get(), product_of(primes.subspan(primes.size() / 2)).get());
  return product;
}

}  // namespace saturation::core
