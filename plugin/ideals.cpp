#include "ideals.hpp"

#include <algorithm>
#include <memory>
#include <span>

#include "call/buffer.hpp"
#include "singular.hpp"

namespace saturation::plugin {
namespace {

std::span<poly> generators(const sip_sideal* source) {
  return {source->m, static_cast<std::size_t>(source->ncols)};
}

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

/// Singular ends the process when its memory runs out, so the room is asked for first.
void check_fit(const GroebnerBasis& basis, ring host) {
  constexpr std::size_t bytes_per_number = 64;
  std::size_t bytes = 0;
  for (const Polynomial& polynomial : basis) {
    if (const std::uint32_t largest = std::ranges::max(polynomial.exponents); largest > host->bitmask) {
      throw Error(Error::Kind::limit, "exponent overflow: the answer has the exponent " +
                                          std::to_string(largest) + ", but the ring allows " +
                                          std::to_string(host->bitmask) + "; add L(" +
                                          std::to_string(2UL * largest) + ") to the ring's ordering");
    }
    bytes += polynomial.exponents.size() / rVar(host) * (host->ExpL_Size + 2) * sizeof(long);
    for (const mpz_class& value : polynomial.integers)
      bytes += bytes_per_number + mpz_size(value.get_mpz_t()) * sizeof(mp_limb_t) / 4;
  }
  require_memory(bytes + bytes / 8);
}

poly write_polynomial(Polynomial source, ring host) {
  poly first = nullptr;
  poly* link = &first;
  const std::uint32_t* exponent = source.exponents.data();
  for (std::size_t i = 0; i < source.residues.size() + source.integers.size(); ++i, link = &pNext(*link)) {
    *link = p_Init(host);
    for (int variable = 1; variable <= rVar(host); ++variable, ++exponent) {
      if (*exponent != 0) p_SetExp(*link, variable, *exponent, host);
    }
    p_Setm(*link, host);
    pSetCoeff0(*link, source.integers.empty() ? n_Init(source.residues[i], host->cf)
                                              : n_InitMPZ(source.integers[i].get_mpz_t(), host->cf));
  }
  return first;
}

bool has_lead_in_quotient_ideal(poly polynomial, ring host) {
  return host->qideal != nullptr && std::ranges::any_of(generators(host->qideal), [&](poly generator) {
           return generator != nullptr && p_LmDivisibleByNoComp(generator, polynomial, host);
         });
}

}  // namespace

void read_ideal(const sip_sideal* source, ring host, Ideal& target) {
  for (poly generator : generators(source)) {
    if (generator != nullptr) target.generators.push_back(read_polynomial(generator, host));
  }
}

ideal write_ideal(GroebnerBasis basis, bool has_ring_ordering, ring host, const std::atomic<bool>& cancel) {
  check_fit(basis, host);
  const auto discard = [host](ideal unfinished) { id_Delete(&unfinished, host); };
  std::unique_ptr<sip_sideal, decltype(discard)> result(
      idInit(std::max(static_cast<int>(basis.size()), 1), 1), discard);
  for (std::size_t i = basis.size(); i-- > 0;) {
    if (cancel) throw Error(Error::Kind::interrupted, "interrupted");
    poly& written = result->m[i];
    written = write_polynomial(std::move(basis[i]), host);
    if (!has_ring_ordering) {
      written = p_SortMerge(written, host);
    } else if (has_lead_in_quotient_ideal(written, host)) {
      p_Delete(&written, host);
    }
  }
  idSkipZeroes(result.get());
  return result.release();
}

}  // namespace saturation::plugin
