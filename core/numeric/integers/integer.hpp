#pragma once

#include <gmpxx.h>
// FLINT 3 declares its conversions from GMP only if that comes first.
#include <flint/fmpz.h>

#include <utility>

namespace saturation::core {

/// Owns one of FLINT's integers. Only the thread that called the library may use it: large values live in
/// GMP's allocator, which the host may have replaced by one that is not thread-safe.
class Integer {
 public:
  Integer() = default;
  explicit Integer(slong value) { fmpz_set_si(&value_, value); }
  explicit Integer(const mpz_class& value) { fmpz_set_mpz(&value_, value.get_mpz_t()); }
  Integer(const Integer& other) { fmpz_set(&value_, &other.value_); }
  Integer(Integer&& other) noexcept : value_(std::exchange(other.value_, 0)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Integer() { fmpz_clear(&value_); }

  fmpz* get() { return &value_; }
  [[nodiscard]] const fmpz* get() const { return &value_; }
  [[nodiscard]] slong bits() const { return static_cast<slong>(fmpz_bits(&value_)); }
  [[nodiscard]] mpz_class to_mpz() const {
    mpz_class value;
    fmpz_get_mpz(value.get_mpz_t(), &value_);
    return value;
  }

 private:
  fmpz value_ = 0;
};

}  // namespace saturation::core
