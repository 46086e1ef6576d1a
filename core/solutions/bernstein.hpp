#pragma once

#include <gmpxx.h>
#include <optional>
#include <vector>
#include "call/context.hpp"

namespace saturation::core {

/// The Bernstein coefficients of a polynomial on an interval, in fixed point and up to a known error. They
/// lie in plain limbs and are only added, so any thread may work on them.
class Bernstein {
 public:
  /// Of the polynomial with these coefficients on [2^octave, 2^(octave + 1)], with about so many bits. This
  /// takes the calling thread, and leaves the quadratic part to `settle`.
  Bernstein(const std::vector<mpz_class>& coefficients, std::int64_t octave, std::size_t bits);
  void settle(const Context& context);

  /// Those on the two halves of the interval.
  [[nodiscard]] std::pair<Bernstein, Bernstein> halves(const Context& context) const;

  struct Signs {
    /// Between the signs that are certain. If all are, that bounds the roots by Descartes' rule.
    std::size_t changes = 0;
    bool are_certain = true;
    /// Whether halving may make them so: the ends have signs, and some coefficient is far above the error.
    bool may_become_certain = true;
    int first = 0;
  };
  [[nodiscard]] Signs signs() const;

 private:
  Bernstein(std::size_t count, std::size_t width, std::uint64_t error)
      : count_(count), width_(width), error_(error), limbs_(count * width, 0) {}

  [[nodiscard]] std::pair<Bernstein, Bernstein> triangle(const Context& context, bool averages) const;
  [[nodiscard]] Bernstein narrowed(std::size_t dropped) const;

  std::size_t count_;
  std::size_t width_ = 0;  ///< The limbs of a coefficient, in two's complement. The highest is only its sign.
  std::uint64_t error_ = 0;
  std::size_t guard_limbs_ = 0;  ///< Before `settle`, the low limbs that the error will reach.
  LargeVector<mp_limb_t> limbs_;
};

}  // namespace saturation::core
