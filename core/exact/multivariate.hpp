// FLINT's multivariate polynomials, over a prime field or the integers, behind one interface. Like `Integer`,
// they are for the calling thread alone.
#pragma once

#include <gmpxx.h>
// FLINT 3 declares its conversions from GMP only if that comes first.
#include <flint/fmpz_mod_mpoly.h>
#include <flint/fmpz_mod_mpoly_factor.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
#include <map>

#include "exact/exact_polynomial.hpp"
#include "numeric/integers/integer.hpp"

namespace saturation::core {

// FLINT gives the functions of both kinds the same names after a prefix.
#define SATURATION_FLINT_FUNCTION(prefix, name)   \
  template <class... Arguments>                   \
  auto name(Arguments... arguments) const {       \
    return prefix##_##name(arguments..., state_); \
  }
#define SATURATION_FLINT_FUNCTIONS(prefix)           \
  using Value = prefix##_struct;                     \
  using InOneVariable = prefix##_univar_struct;      \
  using Factors = prefix##_factor_struct;            \
  SATURATION_FLINT_FUNCTION(prefix, init)            \
  SATURATION_FLINT_FUNCTION(prefix, clear)           \
  SATURATION_FLINT_FUNCTION(prefix, set)             \
  SATURATION_FLINT_FUNCTION(prefix, length)          \
  SATURATION_FLINT_FUNCTION(prefix, total_degree_si) \
  SATURATION_FLINT_FUNCTION(prefix, get_term_exp_ui) \
  SATURATION_FLINT_FUNCTION(prefix, sort_terms)      \
  SATURATION_FLINT_FUNCTION(prefix, degrees_si)      \
  SATURATION_FLINT_FUNCTION(prefix, one)             \
  SATURATION_FLINT_FUNCTION(prefix, gen)             \
  SATURATION_FLINT_FUNCTION(prefix, pow_ui)          \
  SATURATION_FLINT_FUNCTION(prefix, derivative)      \
  SATURATION_FLINT_FUNCTION(prefix, to_univar)       \
  SATURATION_FLINT_FUNCTION(prefix, univar_init)     \
  SATURATION_FLINT_FUNCTION(prefix, univar_clear)    \
  SATURATION_FLINT_FUNCTION(prefix, add)             \
  SATURATION_FLINT_FUNCTION(prefix, sub)             \
  SATURATION_FLINT_FUNCTION(prefix, mul)             \
  SATURATION_FLINT_FUNCTION(prefix, divides)         \
  SATURATION_FLINT_FUNCTION(prefix, gcd)             \
  SATURATION_FLINT_FUNCTION(prefix, factor)          \
  SATURATION_FLINT_FUNCTION(prefix, factor_init)     \
  SATURATION_FLINT_FUNCTION(prefix, factor_clear)

class OverPrimeField {
 public:
  OverPrimeField(std::size_t variables, std::uint32_t prime) : prime_(prime) {
    nmod_mpoly_ctx_init(state_, static_cast<slong>(variables), ORD_LEX, prime);
  }
  OverPrimeField(const OverPrimeField&) = delete;
  OverPrimeField& operator=(const OverPrimeField&) = delete;
  ~OverPrimeField() { nmod_mpoly_ctx_clear(state_); }

  SATURATION_FLINT_FUNCTIONS(nmod_mpoly)

  void push_term(Value* target, const ExactPolynomial& source, std::size_t term,
                 const ulong* exponents) const {
    nmod_mpoly_push_term_ui_ui(target, least_residue(source.residues[term], prime_), exponents, state_);
  }
  void push_coefficient(ExactPolynomial& target, const Value* source, std::size_t term) const {
    target.residues.push_back(centred(static_cast<Residue>(source->coeffs[term]), prime_));
  }

 private:
  std::uint32_t prime_;
  nmod_mpoly_ctx_t state_;
};

class OverIntegers {
 public:
  explicit OverIntegers(std::size_t variables) {
    fmpz_mpoly_ctx_init(state_, static_cast<slong>(variables), ORD_LEX);
  }
  OverIntegers(const OverIntegers&) = delete;
  OverIntegers& operator=(const OverIntegers&) = delete;
  ~OverIntegers() { fmpz_mpoly_ctx_clear(state_); }

  SATURATION_FLINT_FUNCTIONS(fmpz_mpoly)
  SATURATION_FLINT_FUNCTION(fmpz_mpoly, push_term_fmpz_ui)

  void push_term(Value* target, const ExactPolynomial& source, std::size_t term,
                 const ulong* exponents) const {
    push_term_fmpz_ui(target, Integer(source.integers[term]).get(), exponents);
  }
  static void push_coefficient(ExactPolynomial& target, const Value* source, std::size_t term) {
    fmpz_get_mpz(target.integers.emplace_back().get_mpz_t(), source->coeffs + term);
  }

 private:
  fmpz_mpoly_ctx_t state_;
};

class OverLargeField {
 public:
  OverLargeField(std::size_t variables, const mpz_class& prime) {
    fmpz_mod_mpoly_ctx_init(state_, static_cast<slong>(variables), ORD_LEX, Integer(prime).get());
  }
  OverLargeField(const OverLargeField&) = delete;
  OverLargeField& operator=(const OverLargeField&) = delete;
  ~OverLargeField() { fmpz_mod_mpoly_ctx_clear(state_); }

  SATURATION_FLINT_FUNCTIONS(fmpz_mod_mpoly)

  void push_term(Value* target, const ExactPolynomial& source, std::size_t term,
                 const ulong* exponents) const {
    fmpz_mod_mpoly_push_term_fmpz_ui(target, Integer(source.integers[term]).get(), exponents, state_);
  }
  static void push_coefficient(ExactPolynomial& target, const Value* source, std::size_t term) {
    fmpz_get_mpz(target.integers.emplace_back().get_mpz_t(), source->coeffs + term);
  }

 private:
  fmpz_mod_mpoly_ctx_t state_;
};

#undef SATURATION_FLINT_FUNCTIONS
#undef SATURATION_FLINT_FUNCTION

/// Calls `job` with FLINT's polynomial ring of this characteristic.
template <class Job>
auto in_domain(std::size_t variables, std::uint32_t characteristic, const Job& job) {
  if (characteristic == 0) return job(OverIntegers(variables));
  return job(OverPrimeField(variables, characteristic));
}

template <class Job>
auto in_any_domain(std::size_t variables, const Characteristic& characteristic, const Job& job) {
  if (characteristic.is_large()) return job(OverLargeField(variables, characteristic.large));
  return in_domain(variables, characteristic.word, job);
}

/// Owns a polynomial of the domain, which must outlive it.
template <class Domain>
class Multivariate {
 public:
  using Value = typename Domain::Value;

  explicit Multivariate(const Domain& domain) : domain_(&domain) { domain.init(&value_); }
  Multivariate(const Domain& domain, const Value* value) : Multivariate(domain) {
    domain.set(&value_, value);
  }
  Multivariate(const Domain& domain, const Monomials& monomials, const ExactPolynomial& source)
      : Multivariate(domain) {
    std::vector<ulong> exponents(monomials.variables());
    for (std::size_t term = 0; term < source.size(); ++term) {
      for (std::size_t i = 0; i < exponents.size(); ++i)
        exponents[i] = monomials.exponent(source.support[term], i);
      domain.push_term(&value_, source, term, exponents.data());
    }
    domain.sort_terms(&value_);
  }
  Multivariate(const Multivariate& other) : Multivariate(*other.domain_, other.get()) {}
  Multivariate(Multivariate&& other) noexcept : Multivariate(*other.domain_) {
    std::swap(value_, other.value_);
  }
  Multivariate& operator=(Multivariate other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Multivariate() { domain_->clear(&value_); }

  Value* get() { return &value_; }
  [[nodiscard]] const Value* get() const { return &value_; }
  [[nodiscard]] std::size_t size() const { return domain_->length(&value_); }
  [[nodiscard]] bool is_constant() const { return domain_->total_degree_si(&value_) <= 0; }

  [[nodiscard]] std::vector<Word> monomial(const Monomials& monomials, std::size_t term) const {
    std::vector<ulong> exponents(monomials.variables());
    domain_->get_term_exp_ui(exponents.data(), &value_, static_cast<slong>(term));
    std::vector<Word> result = monomials.one();
    for (std::size_t i = 0; i < exponents.size(); ++i) monomials.set(result.data(), i, exponents[i]);
    return result;
  }

  /// The terms in FLINT's order.
  [[nodiscard]] ExactPolynomial terms(const Monomials& monomials) const {
    ExactPolynomial result{monomials.list(), {}, {}};
    for (std::size_t term = 0; term < size(); ++term) {
      result.support.push_back(monomial(monomials, term).data());
      domain_->push_coefficient(result, &value_, term);
    }
    return result;
  }

  Multivariate operator*(const Multivariate& other) const {
    require_memory(std::min(size() * other.size(), most_fill * (size() + other.size())) *
                   (term_bytes() + other.term_bytes()));
    Multivariate product(*domain_);
    domain_->mul(product.get(), get(), other.get());
    return product;
  }

  /// The coefficients that are not zero, by descending power of the variable.
  using Coefficients = std::map<Exponent, Multivariate, std::greater<>>;
  [[nodiscard]] Coefficients coefficients_in(std::size_t variable) const {
    struct Parts {
      const Domain& domain;
      typename Domain::InOneVariable value;
      ~Parts() { domain.univar_clear(&value); }
    } parts{*domain_, {}};
    domain_->univar_init(&parts.value);
    domain_->to_univar(&parts.value, get(), static_cast<slong>(variable));
    Coefficients result;
    for (slong i = 0; i < parts.value.length; ++i)
      result.try_emplace(fmpz_get_ui(parts.value.exps + i), *domain_, parts.value.coeffs + i);
    return result;
  }

  /// The limbs of a typical coefficient.
  [[nodiscard]] std::size_t limbs() const {
    if constexpr (std::is_same_v<Domain, OverIntegers>) {
      if (size() > 0) return std::max(fmpz_size(value_.coeffs), fmpz_size(value_.coeffs + size() / 2));
    }
    return 1;
  }

 private:
  /// A product of dense polynomials in k variables has about 2^k times their terms; this allows for five.
  static constexpr std::size_t most_fill = 32;

  [[nodiscard]] std::size_t term_bytes() const {
    constexpr std::size_t monomial_and_header = 32;
    return monomial_and_header + limbs() * sizeof(ulong);
  }

  const Domain* domain_;
  Value value_;
};

}  // namespace saturation::core
