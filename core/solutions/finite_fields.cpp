#include "solutions/finite_fields.hpp"

#include <NTL/ZZ_pEXFactoring.h>
#include <NTL/lzz_pX.h>
#include <map>
#include <mutex>
#include "call/rounding.hpp"
#include "exact/characteristic.hpp"

namespace saturation::core {

namespace {

/// Leaves NTL's random stream as it was. Where NTL is built without threads, calls that run side by side take
/// turns.
class Visit {
#ifndef NTL_THREADS
  static inline std::mutex turn_;
  std::lock_guard<std::mutex> lock_{turn_};
#endif
  NTL::RandomStreamPush stream_;
};

NTL::ZZ to_ntl(const mpz_class& value) {
  std::vector<unsigned char> bytes(divide_up(mpz_sizeinbase(value.get_mpz_t(), 2), 8));
  mpz_export(bytes.data(), nullptr, -1, 1, 0, 0, value.get_mpz_t());
  return NTL::ZZFromBytes(bytes.data(), std::ssize(bytes)) * sgn(value);
}

mpz_class from_ntl(const NTL::ZZ_p& value) {
  std::vector<unsigned char> bytes(NTL::NumBytes(rep(value)));
  NTL::BytesFromZZ(bytes.data(), rep(value), std::ssize(bytes));
  mpz_class result;
  mpz_import(result.get_mpz_t(), bytes.size(), -1, 1, 0, 0, bytes.data());
  return result;
}

NTL::ZZ_p term_of(const saturation::Polynomial& polynomial, std::size_t i) {
  return NTL::conv<NTL::ZZ_p>(to_ntl(coefficient_of(polynomial, i)));
}

/// Sets NTL's field for its lifetime. A prime field is the extension of degree 1.
class InField {
 public:
  InField(const mpz_class& prime, const std::optional<saturation::Polynomial>& minimal)
      : prime_(to_ntl(prime)), extension_(modulus_of(minimal)) {}

 private:
  static NTL::ZZ_pX modulus_of(const std::optional<saturation::Polynomial>& minimal) {
    NTL::ZZ_pX modulus(NTL::INIT_MONO, 1, minimal ? 0 : 1);
    for (std::size_t i = 0; minimal && i < minimal->exponents.size(); ++i)
      modulus += NTL::ZZ_pX(NTL::INIT_MONO, minimal->exponents[i], term_of(*minimal, i));
    MakeMonic(modulus);
    return modulus;
  }

  Visit visit_;
  NTL::ZZ_pPush prime_;
  NTL::ZZ_pEPush extension_;
};

/// Those of the common divisor with x^q - x.
NTL::vec_ZZ_pE distinct_roots(Context& context, NTL::ZZ_pEX polynomial) {
  NTL::vec_ZZ_pE roots;
  MakeMonic(polynomial);
  const NTL::ZZ& size = NTL::ZZ_pE::cardinality();
  if (deg(polynomial) > 1) {
    require_memory(deg(polynomial) * (NTL::NumBits(size) + 64) * 64);
    const NTL::ZZ_pEXModulus modulus(polynomial);
    NTL::ZZ_pEX power(1);
    for (long place = NTL::NumBits(size); place-- > 0;) {
      context.check_interrupt();
      SqrMod(power, power, modulus);
      if (NTL::bit(size, place) != 0) MulByXMod(power, power, polynomial);
    }
    polynomial = GCD(polynomial, power - NTL::ZZ_pEX(NTL::INIT_MONO, 1));
  }
  if (deg(polynomial) > 0) FindRoots(roots, polynomial);
  return roots;
}

/// A polynomial of a space whose terms list so many variables.
class Terms {
 public:
  Terms(const general::Space& space, std::size_t variables, const saturation::Polynomial& polynomial)
      : width_(variables + space.parameters), exponents_(polynomial.exponents) {
    for (std::size_t i = 0; i < exponents_.size() / width_; ++i)
      values.push_back(NTL::conv<NTL::ZZ_pE>(NTL::ZZ_pX(
          NTL::INIT_MONO, space.parameters > 0 ? exponent(i, variables) : 0, term_of(polynomial, i))));
  }

  [[nodiscard]] std::uint32_t exponent(std::size_t term, std::size_t variable) const {
    return exponents_[term * width_ + variable];
  }

  /// In this variable alone, from `first` on, with the powers of values for the later ones.
  [[nodiscard]] NTL::ZZ_pEX in(std::size_t variable, std::size_t first,
                               const std::vector<std::vector<NTL::ZZ_pE>>& powers) const {
    NTL::ZZ_pEX result;
    for (std::size_t i = first; i < values.size(); ++i) {
      NTL::ZZ_pE value = values[i];
      for (std::size_t later = variable + 1; later < powers.size(); ++later) {
        if (exponent(i, later) > 0) value *= powers[later][exponent(i, later)];
      }
      SetCoeff(result, exponent(i, variable), coeff(result, exponent(i, variable)) + value);
    }
    return result;
  }

  std::vector<NTL::ZZ_pE> values;

 private:
  std::size_t width_;
  const std::vector<std::uint32_t>& exponents_;
};

/// Extends points from the last variable to the first.
class BackSubstitution {
 public:
  BackSubstitution(Context& context, const general::Space& space, const GroebnerBasis& basis)
      : context_(context),
        levels_(space.ring.variables),
        powers_(levels_.size(), std::vector<NTL::ZZ_pE>(2)) {
    for (const saturation::Polynomial& element : basis) {
      const Terms terms(space, levels_.size(), element);
      std::size_t level = 0;
      while (level + 1 < levels_.size() && terms.exponent(0, level) == 0) ++level;
      levels_[level].push_back(terms);
      for (std::size_t i = 0; i < terms.values.size(); ++i) {
        for (std::size_t later = level + 1; later < levels_.size(); ++later)
          powers_[later].resize(std::max<std::size_t>(powers_[later].size(), terms.exponent(i, later) + 1));
      }
    }
    extend(levels_.size());
  }

  std::vector<Point> points;

 private:
  void extend(std::size_t open) {
    context_.poll(Cost::field_operation, 1000);
    if (open == 0) {
      Point& point = points.emplace_back();
      for (const std::vector<NTL::ZZ_pE>& powers : powers_) {
        point.emplace_back();
        for (long i = 0; i < NTL::ZZ_pE::degree(); ++i)
          point.back().emplace_back(from_ntl(coeff(rep(powers[1]), i)));
      }
      return;
    }
    NTL::ZZ_pEX common;
    for (const Terms& element : levels_[open - 1]) common = GCD(common, element.in(open - 1, 0, powers_));
    std::vector<NTL::ZZ_pE>& powers = powers_[open - 1];
    for (const NTL::ZZ_pE& root : distinct_roots(context_, common)) {
      powers.front() = 1;
      for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * root;
      extend(open - 1);
    }
  }

  Context& context_;
  std::vector<std::vector<Terms>> levels_;  ///< The elements by their largest variable.
  std::vector<std::vector<NTL::ZZ_pE>> powers_;
};

saturation::Polynomial written_in(const general::Space& space, const NTL::ZZ_pEX& polynomial) {
  saturation::Polynomial result;
  for (long i = deg(polynomial); i >= 0; --i) {
    const NTL::ZZ_pX& value = rep(coeff(polynomial, i));
    for (long j = deg(value); j >= 0; --j) {
      if (IsZero(coeff(value, j)) != 0) continue;
      result.exponents.resize(result.exponents.size() + space.ring.variables);
      result.exponents.back() = i;
      if (space.parameters > 0) result.exponents.push_back(j);
      append_coefficient(space.ring, result, from_ntl(coeff(value, j)));
    }
  }
  return result;
}

}  // namespace

std::vector<mpz_class> roots_modulo(Context& context, const std::vector<mpz_class>& coefficients,
                                    const mpz_class& prime) {
  const InField field(prime, std::nullopt);
  NTL::ZZ_pEX polynomial;
  for (long i = std::ssize(coefficients); i-- > 0;)
    SetCoeff(polynomial, i, NTL::conv<NTL::ZZ_p>(to_ntl(coefficients[i])));
  std::vector<mpz_class> roots;
  for (const NTL::ZZ_pE& root : distinct_roots(context, polynomial))
    roots.push_back(from_ntl(ConstTerm(rep(root))));
  return roots;
}

std::vector<Point> points_in_field(Context& context, const general::Space& space,
                                   const GroebnerBasis& basis) {
  const InField field(characteristic_of(space.ring), space.minimal_polynomial);
  return BackSubstitution(context, space, basis).points;
}

Representation representation_in_field(Context& context, const general::Space& space,
                                       const GroebnerBasis& basis, saturation::Polynomial form) {
  const InField field(characteristic_of(space.ring), space.minimal_polynomial);
  const std::size_t variables = basis.back().exponents.size() / count_terms(basis.back()) - space.parameters;
  const auto read = [&](std::size_t element, std::size_t first) {
    return Terms(space, variables, basis[element]).in(variables - 1, first, {});
  };
  const NTL::ZZ_pEX eliminant = read(0, 0);
  const NTL::ZZ_pEX derivative = deg(eliminant) > 0 ? diff(eliminant) : eliminant;
  Representation result{std::move(form), written_in(space, eliminant), written_in(space, derivative), {}};
  result.numerators.resize(space.ring.variables);
  for (std::size_t i = 0; i < space.ring.variables && deg(eliminant) > 0; ++i) {
    context.check_interrupt();
    const NTL::ZZ_pEX coordinate =
        i + 1 == variables ? NTL::ZZ_pEX(NTL::INIT_MONO, 1) : -read(variables - 1 - i, 1);
    result.numerators[i] = written_in(space, coordinate * derivative % eliminant);
  }
  return result;
}

// Each bit of the coefficients adds as many bits to the representation as there are points, which is worth
// many tries.
std::vector<std::int64_t> small_separating_form(Context& context, std::uint32_t prime,
                                                const GroebnerBasis& basis) {
  constexpr double growth = 1.06;  // A dozen tries for each bit.
  const std::size_t variables = basis.back().exponents.size() / basis.back().residues.size() - 1;
  std::vector<std::int64_t> form(variables);
  form.back() = 1;
  if (basis.size() == 1) return form;
  const Visit visit;
  const NTL::zz_pPush field(prime);
  std::vector<NTL::zz_pX> polynomials(basis.size());
  for (std::size_t i = 0; i < basis.size(); ++i) {
    for (std::size_t j = i == 0 ? 0 : 1; j < basis[i].residues.size(); ++j)
      SetCoeff(polynomials[i], basis[i].exponents[(j + 1) * (variables + 1) - 1], basis[i].residues[j]);
  }
  const NTL::zz_pXModulus eliminant(polynomials.front());
  Random random(1);  // The form must not depend on the seed, since the answer and a checkpoint do on it.
  double bound = 1;
  for (std::size_t attempt = 1;; ++attempt) {
    context.check_interrupt();
    NTL::zz_pX value;
    for (std::size_t i = 0; i < variables; ++i) value += form[i] * polynomials[variables - i];
    // The result divides the minimal polynomial, so the full degree is a proof.
    if (std::ranges::count(form, 0) < std::ssize(form) &&
        deg(ProbMinPolyMod(value, eliminant)) == deg(eliminant))
      return form;
    if (attempt >= variables) bound = std::min<double>(growth * bound, prime);
    const auto reach = static_cast<std::int64_t>(bound);
    for (std::size_t i = 0; i < variables; ++i)
      form[i] = attempt < variables ? static_cast<std::int64_t>(i + attempt + 1 == variables)
                                    : static_cast<std::int64_t>(random.below(2 * reach + 1)) - reach;
  }
}

}  // namespace saturation::core
