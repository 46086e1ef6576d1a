// Owners of FLINT's and Arb's values. Like `Integer`, they are for the calling thread alone.
#pragma once

#include <memory>
#include <vector>

#include "numeric/integers/integer.hpp"

// Arb is a part of FLINT from version 3 on.
#include <flint/fmpq.h>
#include <flint/fmpz_poly.h>
#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/arb_fmpz_poly.h>
#else
#include <acb.h>
#include <arb_fmpz_poly.h>
#endif

namespace saturation::core {

template <class Value>
struct Lifetime;

#define SATURATION_LIFETIME(type)                                                                   \
  template <>                                                                                       \
  struct Lifetime<type##_struct> {                                                                  \
    static void init(type##_struct* value) { type##_init(value); }                                  \
    static void clear(type##_struct* value) { type##_clear(value); }                                \
    static void set(type##_struct* value, const type##_struct* other) { type##_set(value, other); } \
  }
SATURATION_LIFETIME(fmpz_poly);
SATURATION_LIFETIME(mag);
SATURATION_LIFETIME(arf);
SATURATION_LIFETIME(arb);
SATURATION_LIFETIME(acb);
#undef SATURATION_LIFETIME

/// It stands for the pointer that the library's functions take.
template <class Value>
class Owned {
 public:
  Owned() { Lifetime<Value>::init(&value_); }
  Owned(const Owned& other) : Owned() { Lifetime<Value>::set(&value_, &other.value_); }
  Owned(Owned&& other) noexcept : Owned() { std::swap(value_, other.value_); }
  Owned& operator=(Owned other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Owned() { Lifetime<Value>::clear(&value_); }

  operator Value*() { return &value_; }
  operator const Value*() const { return &value_; }
  Value* operator->() { return &value_; }
  const Value* operator->() const { return &value_; }

 private:
  Value value_;
};

using IntegerPolynomial = Owned<fmpz_poly_struct>;
using Bound = Owned<mag_struct>;
using Dyadic = Owned<arf_struct>;
using RealBall = Owned<arb_struct>;
using Ball = Owned<acb_struct>;

inline mpz_class coefficient(const IntegerPolynomial& polynomial, slong exponent) {
  Integer value;
  fmpz_poly_get_coeff_fmpz(value.get(), polynomial, exponent);
  return value.to_mpz();
}

/// One root of a squarefree integer polynomial.
class Root {
 public:
  virtual ~Root() = default;

  /// A ball around it with a relative radius of about 2^-bits at most. It is real exactly if the root is.
  virtual Ball ball(slong bits) = 0;
};

using Roots = std::vector<std::unique_ptr<Root>>;

}  // namespace saturation::core
