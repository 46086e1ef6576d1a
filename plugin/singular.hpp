// Singular's headers, less their macros that break other code. Include this file last.
#pragma once

#include <Singular/libsingular.h>
#include <kernel/combinatorics/stairc.h>
// The other headers need the configuration that the first one brings.
#include <Singular/attrib.h>
#include <Singular/feOpt.h>
#include <Singular/ipconv.h>
#include <Singular/lists.h>
#include <reporter/s_buff.h>
#define TRANSEXT_PRIVATES
#include <polys/ext_fields/transext.h>

#undef loop
#undef assume

#include <memory>
#include <span>

namespace saturation::plugin {

/// The bit of `si_opt_2` that keeps the kernel's `std` from trusting a run modulo 32003, with fixed values of
/// the parameters.
#ifdef V_PURE_GB
constexpr unsigned without_guesses = Sy_bit(V_PURE_GB);
#else
constexpr unsigned without_guesses = 0;
#endif

/// Owns a value of the interpreter.
struct Value : sleftv {
  Value() : sleftv() { Init(); }
  Value(const Value&) = delete;
  Value& operator=(const Value&) = delete;
  ~Value() { CleanUp(); }
};

inline auto owned(poly polynomial, ring host) {
  const auto discard = [host](poly unused) { p_Delete(&unused, host); };
  return std::unique_ptr<spolyrec, decltype(discard)>(polynomial, discard);
}

inline auto owned(ideal generators, ring host) {
  const auto discard = [host](ideal unused) { id_Delete(&unused, host); };
  return std::unique_ptr<sip_sideal, decltype(discard)>(generators, discard);
}

/// Singular's own conversion keeps one limb only in a residue ring, whose numbers are GMP's. The value is
/// reduced there.
inline number number_of(mpz_srcptr value, coeffs numbers) {
  if (getCoeffType(numbers) != n_Zn) return n_InitMPZ(const_cast<mpz_ptr>(value), numbers);
  number result = n_Init(0, numbers);
  mpz_set(reinterpret_cast<mpz_ptr>(result), value);
  return result;
}

/// Whether the coefficients are polynomials or fractions in the variables of another ring.
inline bool has_parameter_ring(ring host) {
  return getCoeffType(host->cf) == n_algExt || getCoeffType(host->cf) == n_transExt;
}

inline std::span<poly> generators(const sip_sideal* source) {
  return {source->m, static_cast<std::size_t>(source->ncols)};
}

}  // namespace saturation::plugin
