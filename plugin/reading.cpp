#include "reading.hpp"

#include <algorithm>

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

std::vector<mpz_class> cleared_coefficients(poly source, coeffs numbers) {
  std::vector<mpz_class> numerators;
  std::vector<mpz_class> denominators;
  mpz_class common = 1;
  for (poly term = source; term != nullptr; term = pNext(term)) {
    numerators.emplace_back();
    denominators.emplace_back();
    number value = n_Copy(pGetCoeff(term), numbers);
    numerators.back() = take_integer(n_GetNumerator(value, numbers), numbers);
    denominators.back() = take_integer(n_GetDenom(value, numbers), numbers);
    n_Delete(&value, numbers);
    if (denominators.back() != 1) common = lcm(common, denominators.back());
  }
  for (std::size_t i = 0; i < numerators.size() && common != 1; ++i)
    numerators[i] *= common / denominators[i];
  return numerators;
}

Polynomial read_polynomial(poly source, ring host) {
  Polynomial result;
  result.exponents.reserve(static_cast<std::size_t>(pLength(source)) * rVar(host));
  for (poly term = source; term != nullptr; term = pNext(term)) {
    for (int variable = 1; variable <= rVar(host); ++variable) {
      // The core refuses what does not fit 31 bits.
      result.exponents.push_back(std::min<unsigned long>(p_GetExp(term, variable, host), UINT32_MAX));
    }
    if (!rField_is_Q(host)) result.residues.push_back(n_Int(pGetCoeff(term), host->cf));
  }
  if (rField_is_Q(host)) result.integers = cleared_coefficients(source, host->cf);
  return result;
}

}  // namespace

void read_ideal(const sip_sideal* source, ring host, Ideal& target) {
  for (poly generator : generators(source)) {
    if (generator != nullptr) target.generators.push_back(read_polynomial(generator, host));
  }
}

}  // namespace saturation::plugin
