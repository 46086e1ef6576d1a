#include "exact/factors.hpp"

#include "exact/multivariate.hpp"

namespace saturation {
namespace {

/// Calls `job` with FLINT's polynomial ring of this characteristic.
template <class Job>
auto in_domain(const Ring& ring, std::uint32_t characteristic, const Job& job) {
  if (characteristic == 0) return job(OverIntegers(ring.variables()));
  return job(OverPrimeField(ring.variables(), characteristic));
}

/// A polynomial as a monomial times a rest that no variable divides.
struct Split {
  std::vector<Word> monomial;
  ExactPolynomial rest;
};

Split split(const Ring& ring, const ExactPolynomial& polynomial) {
  Split parts{{polynomial.support[0], polynomial.support[0] + ring.words()}, polynomial};
  MonomialList& support = parts.rest.support;
  Word* const common = parts.monomial.data();
  for (std::size_t i = 0; i < support.size(); ++i) ring.gcd(common, support[i], common);
  for (std::size_t i = 0; i < support.size(); ++i) ring.divide(support[i], common, support[i]);
  return parts;
}

ExactPolynomial joined(const Ring& ring, Split parts) {
  MonomialList& support = parts.rest.support;
  for (std::size_t i = 0; i < support.size(); ++i)
    ring.multiply(support[i], parts.monomial.data(), support[i]);
  return std::move(parts.rest);
}

Exponent largest_exponent(const Ring& ring, const ExactPolynomial& polynomial) {
  Exponent largest = 0;
  ring.for_each_exponent(ring.lcm(polynomial.support).data(),
                         [&](std::size_t, Exponent exponent) { largest = std::max(largest, exponent); });
  return largest;
}

/// FLINT cannot be interrupted, so it only gets what it factors within a fraction of a second.
bool is_worth_factoring(const Ring& ring, const ExactPolynomial& rest) {
  constexpr std::size_t most_terms = 20000;
  constexpr Exponent most_degree = 64;
  constexpr std::size_t most_variables = 64;
  const auto is_linear = [&] {
    for (std::size_t i = 0; i < rest.size(); ++i) {
      if (ring.count_variables(rest.support[i]) > 1) return false;
    }
    return largest_exponent(ring, rest) <= 1;
  };
  return rest.size() <= most_terms && largest_exponent(ring, rest) <= most_degree && !is_linear() &&
         ring.count_variables(ring.lcm(rest.support).data()) <= most_variables;
}

/// The distinct irreducible factors, multiplied together if there are more than `most`.
template <class Domain>
ExactPolynomials irreducible_factors(const Domain& domain, const Ring& ring,
                                     const ExactPolynomial& polynomial, std::size_t most) {
  struct Factorisation {
    const Domain& domain;
    typename Domain::Factors value;
    ~Factorisation() { domain.factor_clear(&value); }
  } found{domain, {}};
  domain.factor_init(&found.value);
  if (domain.factor(&found.value, Multivariate(domain, ring, polynomial).get()) == 0) return {polynomial};
  std::vector<Multivariate<Domain>> factors;
  for (slong i = 0; i < found.value.num; ++i) factors.emplace_back(domain, found.value.poly + i);
  if (factors.size() > most) {
    for (; factors.size() > 1; factors.pop_back()) factors.front() = factors.front() * factors.back();
  }
  ExactPolynomials result;
  for (const Multivariate<Domain>& factor : factors) result.push_back(sorted(ring, factor.terms(ring)));
  return result;
}

ExactPolynomials factors_of_rest(const Ring& ring, std::uint32_t characteristic, const ExactPolynomial& rest,
                                 std::size_t most) {
  constexpr std::size_t bytes_per_term = 4096;
  if (rest.size() == 1) return {};
  if (!is_worth_factoring(ring, rest)) return {rest};
  require_memory(bytes_per_term * rest.size());
  return in_domain(ring, characteristic,
                   [&](const auto& domain) { return irreducible_factors(domain, ring, rest, most); });
}

ExactPolynomial one(const Ring& ring, std::uint32_t characteristic) {
  if (characteristic == 0) return {ring.list(1), {}, {1}};
  return {ring.list(1), {1}, {}};
}

/// Divides by the greatest common divisor with all of `by`, up to `most` times.
template <class Domain>
std::optional<PrincipalColon> remove_common_factors(const Context& context, const Domain& domain,
                                                    const Ring& ring, const ExactPolynomial& polynomial,
                                                    const ExactPolynomials& by, std::uint64_t most) {
  Multivariate rest(domain, ring, polynomial);
  Multivariate common(domain, ring, by.front());
  for (std::size_t i = 1; i < by.size() && !common.is_constant(); ++i) {
    context.check_interrupt();
    if (domain.gcd(common.get(), common.get(), Multivariate(domain, ring, by[i]).get()) == 0)
      return std::nullopt;
  }
  std::uint64_t exponent = 0;
  for (; exponent < most; ++exponent) {
    context.check_interrupt();
    if (domain.gcd(common.get(), common.get(), rest.get()) == 0) return std::nullopt;
    if (common.is_constant()) break;
    if (domain.divides(rest.get(), rest.get(), common.get()) == 0) return std::nullopt;
  }
  return PrincipalColon{exponent == 0 ? polynomial : sorted(ring, rest.terms(ring)), exponent};
}

}  // namespace

ExactPolynomials radical_factors(const Ring& ring, std::uint32_t characteristic,
                                 const ExactPolynomial& polynomial) {
  constexpr std::size_t most_factors = 48;
  const Split parts = split(ring, polynomial);
  ExactPolynomials factors = factors_of_rest(ring, characteristic, parts.rest, most_factors);
  ring.for_each_exponent(parts.monomial.data(), [&](std::size_t variable, Exponent) {
    ring.set(factors.emplace_back(one(ring, characteristic)).support[0], variable, 1);
  });
  const auto key = [&](const ExactPolynomial& factor) {
    return std::tuple(ring.degree(factor.support[0]), factor.size(),
                      std::vector(factor.support[0], factor.support[factor.size()]), factor.residues,
                      factor.integers);
  };
  std::ranges::sort(factors, [&](const auto& left, const auto& right) { return key(left) < key(right); });
  return factors;
}

ExactPolynomial radical_part(const Ring& ring, std::uint32_t characteristic,
                             const ExactPolynomial& polynomial) {
  Split parts = split(ring, polynomial);
  ring.radical(parts.monomial.data(), parts.monomial.data());
  if (parts.rest.size() > 1) parts.rest = factors_of_rest(ring, characteristic, parts.rest, 1).front();
  return joined(ring, std::move(parts));
}

// <f> : J^k is generated by f / gcd(f, g^k), where g is the greatest common divisor of J.
std::optional<PrincipalColon> principal_colon(const Context& context, const Ring& ring,
                                              std::uint32_t characteristic, const ExactPolynomial& polynomial,
                                              const ExactPolynomials& by, bool saturate) {
  constexpr Exponent most_degree = 4096;
  constexpr std::size_t bytes_per_term = 1024;
  const std::uint64_t most = saturate ? ~std::uint64_t{0} : 1;
  Split parts = split(ring, polynomial);
  ExactPolynomials rests;
  std::vector<Word> common = ring.lcm(by.front().support);
  for (const ExactPolynomial& generator : by) {
    Split divisor = split(ring, generator);
    ring.gcd(common.data(), divisor.monomial.data(), common.data());
    rests.push_back(std::move(divisor.rest));
  }

  std::uint64_t exponent = 0;
  if (parts.rest.size() > 1 &&
      std::ranges::all_of(rests, [](const ExactPolynomial& rest) { return rest.size() > 1; })) {
    const auto is_too_high = [&](const ExactPolynomial& rest) {
      return largest_exponent(ring, rest) > most_degree;
    };
    if (is_too_high(parts.rest) || std::ranges::any_of(rests, is_too_high)) return std::nullopt;
    require_memory(bytes_per_term * parts.rest.size());
    std::optional<PrincipalColon> colon = in_domain(ring, characteristic, [&](const auto& domain) {
      return remove_common_factors(context, domain, ring, parts.rest, rests, most);
    });
    if (!colon) return std::nullopt;
    parts.rest = std::move(colon->generator);
    exponent = colon->exponent;
  }
  ring.for_each_exponent(common.data(), [&](std::size_t variable, Exponent step) {
    const std::uint64_t present = ring.exponent(parts.monomial.data(), variable);
    const std::uint64_t steps = std::min<std::uint64_t>(divide_up(present, step), most);
    ring.set(parts.monomial.data(), variable, present - std::min(present, steps * step));
    exponent = std::max(exponent, steps);
  });
  return PrincipalColon{joined(ring, std::move(parts)), exponent};
}

}  // namespace saturation
