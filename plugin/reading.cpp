#include "reading.hpp"

#include <algorithm>

#include "interrupts.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

mpz_class take_integer(number value, coeffs numbers) {
  mpz_t copy;
  n_MPZ(copy, value, numbers);
  n_Delete(&value, numbers);
  mpz_class result;
  mpz_swap(result.get_mpz_t(), copy);
  mpz_clear(copy);
  return result;
}

std::vector<mpz_class> cleared(const std::vector<number>& values, coeffs numbers) {
  std::vector<mpz_class> numerators;
  std::vector<mpz_class> denominators;
  mpz_class common = 1;
  for (number given : values) {
    numerators.emplace_back();
    denominators.emplace_back();
    number value = n_Copy(given, numbers);
    numerators.back() = take_integer(n_GetNumerator(value, numbers), numbers);
    denominators.back() = take_integer(n_GetDenom(value, numbers), numbers);
    n_Delete(&value, numbers);
    if (denominators.back() != 1) common = lcm(common, denominators.back());
  }
  for (std::size_t i = 0; i < numerators.size() && common != 1; ++i)
    numerators[i] *= common / denominators[i];
  return numerators;
}

/// For numbers of the rationals or of a prime field.
void set_coefficients(Polynomial& polynomial, const std::vector<number>& values, coeffs numbers) {
  if (getCoeffType(numbers) == n_Q) {
    polynomial.integers = cleared(values, numbers);
    return;
  }
  if (getCoeffType(numbers) == n_Zn && mpz_sizeinbase(numbers->modBase, 2) > 31) {
    for (number value : values) polynomial.integers.emplace_back(reinterpret_cast<mpz_srcptr>(value));
    return;
  }
  for (number value : values) polynomial.residues.push_back(n_Int(value, numbers));
}

void append_exponents(std::vector<std::uint32_t>& exponents, poly term, ring host) {
  // The core refuses what does not fit 31 bits.
  for (int variable = 1; variable <= rVar(host); ++variable)
    exponents.push_back(std::min<unsigned long>(p_GetExp(term, variable, host), UINT32_MAX));
}

/// A multiple of a polynomial over rational functions whose coefficients have no denominators.
auto without_denominators(poly source, ring host) {
  auto copy = owned(p_Copy(source, host), host);
  for (poly term = copy.get(); term != nullptr; term = pNext(term)) {
    InterruptGuard::check();
    number denominator = n_GetDenom(pGetCoeff(term), host->cf);
    if (!n_IsOne(denominator, host->cf)) {
      for (poly other = copy.get(); other != nullptr; other = pNext(other))
        p_SetCoeff(other, n_Mult(pGetCoeff(other), denominator, host->cf), host);
    }
    n_Delete(&denominator, host->cf);
  }
  // Asking for the numerator cancels the fraction.
  for (poly term = copy.get(); term != nullptr; term = pNext(term))
    p_SetCoeff(term, n_GetNumerator(pGetCoeff(term), host->cf), host);
  return copy;
}

/// Singular's finite fields hold an element as its logarithm. For each of those, these are its coordinates in
/// the powers of the generator, as the digits of a number to the base p. Any other field has none.
std::vector<std::uint32_t> table_of_coordinates(ring host) {
  if (!rField_is_GF(host)) return {};
  const std::uint32_t size = host->cf->m_nfCharQ;
  std::vector<number> elements{n_Init(0, host->cf)};
  std::vector<std::uint32_t> coordinates(size + 1);
  for (std::uint32_t digits = 1, place = 1, logarithm = 0; digits < size; ++digits) {
    if (digits == place * rChar(host)) {
      place = digits;
      ++logarithm;
    }
    elements.push_back(n_Add(elements[digits - place], reinterpret_cast<number>(long{logarithm}), host->cf));
    coordinates[reinterpret_cast<long>(elements.back())] = digits;
  }
  return coordinates;
}

class Reader {
 public:
  Reader(ring host, const general::Space& space, std::uint32_t component)
      : host_(host), space_(space), component_(component), coordinates_(table_of_coordinates(host)) {}

  Polynomial read(poly source) {
    InterruptGuard::check();
    const bool has_fractions = getCoeffType(host_->cf) == n_transExt;
    const auto integral = without_denominators(has_fractions ? source : nullptr, host_);
    Polynomial result;
    std::vector<number> values;
    for (poly term = has_fractions ? integral.get() : source; term != nullptr; term = pNext(term)) {
      number value = pGetCoeff(term);
      if (has_parameter_ring(host_)) {
        for (poly part = has_fractions ? NUM(reinterpret_cast<fraction>(value))
                                       : reinterpret_cast<poly>(value);
             part != nullptr; part = pNext(part)) {
          append_term(result, term, [&] { append_exponents(result.exponents, part, host_->cf->extRing); });
          values.push_back(pGetCoeff(part));
        }
      } else if (rField_is_GF(host_)) {
        const std::uint32_t prime = space_.ring.characteristic;
        for (std::uint32_t k = 0, rest = coordinates_[reinterpret_cast<long>(value)]; rest != 0;
             ++k, rest /= prime) {
          if (rest % prime == 0) continue;
          append_term(result, term, [&] { result.exponents.push_back(k); });
          result.residues.push_back(rest % prime);
        }
      } else {
        append_term(result, term, [] {});
        values.push_back(value);
      }
    }
    set_coefficients(result, values, has_parameter_ring(host_) ? host_->cf->extRing->cf : host_->cf);
    return result;
  }

 private:
  template <class AppendParameters>
  void append_term(Polynomial& result, poly term, const AppendParameters& append_parameters) const {
    append_exponents(result.exponents, term, host_);
    append_parameters();
    if (space_.rank > 0)
      result.exponents.push_back(p_GetComp(term, host_) == 0 ? component_ : p_GetComp(term, host_));
  }

  ring host_;
  const general::Space& space_;
  std::uint32_t component_;
  std::vector<std::uint32_t> coordinates_;
};

}  // namespace

void read_ideal(const sip_sideal* source, ring host, const general::Space& space, std::uint32_t component,
                Ideal& target) {
  Reader reader(host, space, component);
  for (poly generator : generators(source)) {
    if (generator != nullptr) target.generators.push_back(reader.read(generator));
  }
}

std::optional<Polynomial> read_minimal_polynomial(ring host) {
  if (getCoeffType(host->cf) == n_algExt)
    return Reader(host->cf->extRing, {}, 0).read(host->cf->extRing->qideal->m[0]);
  if (!rField_is_GF(host)) return std::nullopt;
  Polynomial result;
  std::uint32_t degree = 0;
  for (int size = host->cf->m_nfCharQ; size > 1; size /= rChar(host)) result.exponents.push_back(degree++);
  std::uint32_t digits = table_of_coordinates(host)[degree % host->cf->m_nfCharQ1];
  for (; result.residues.size() < degree; digits /= rChar(host))
    result.residues.push_back(-long{digits % rChar(host)});
  result.exponents.push_back(degree);
  result.residues.push_back(1);
  return result;
}

}  // namespace saturation::plugin
