#include "exact/factors.hpp"

#include <cmath>

#include "exact/multivariate.hpp"

namespace saturation::core {
namespace {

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

/// What the cost of FLINT's algorithms depends on, for a polynomial that no variable divides.
struct Size {
  Size(const Ring& ring, const ExactPolynomial& rest) : terms(static_cast<double>(rest.size())) {
    double total_degree = 0;
    for (std::size_t i = 0; i < rest.size(); ++i) {
      double sum = 0;
      ring.for_each_exponent(rest.support[i], [&](std::size_t, Exponent exponent) { sum += exponent; });
      total_degree = std::max(total_degree, sum);
    }
    double box = 1;
    double simplex = 1;
    ring.for_each_exponent(ring.lcm(rest.support).data(), [&](std::size_t, Exponent exponent) {
      degree = std::max<double>(degree, exponent);
      box *= exponent + 1.0;
      simplex *= 1 + total_degree / ++variables;
    });
    dense = std::min(box, simplex);
    is_linear = total_degree <= 1;
    for (const mpz_class& value : rest.integers)
      limbs = std::max(limbs, static_cast<double>(mpz_size(value.get_mpz_t())));
  }

  /// Dense methods pass over all monomials once for each degree; sparse ones interpolate each term.
  [[nodiscard]] double operations() const {
    return limbs * std::min(dense * degree, 4 * terms * variables * std::pow(degree, 3));
  }
  /// A bound for a divisor or a cofactor, and for FLINT's scratch space.
  [[nodiscard]] std::size_t bytes() const {
    constexpr double per_term = 512;
    return static_cast<std::size_t>(per_term * limbs * std::min(dense, terms * variables * degree));
  }

  double terms;
  double variables = 0;
  double degree = 0;  ///< The largest exponent.
  double dense;       ///< How many monomials a divisor can have.
  double limbs = 1;
  bool is_linear;
};

template <class Domain>
std::vector<Factor> irreducible_factors(const Domain& domain, const Ring& ring,
                                        const ExactPolynomial& polynomial) {
  struct Factorisation {
    const Domain& domain;
    typename Domain::Factors value;
    ~Factorisation() { domain.factor_clear(&value); }
  } found{domain, {}};
  domain.factor_init(&found.value);
  if (domain.factor(&found.value, Multivariate(domain, ring, polynomial).get()) == 0)
    return {{polynomial, 1}};
  std::vector<Factor> factors;
  for (slong i = 0; i < found.value.num; ++i)
    factors.push_back({sorted(ring, Multivariate(domain, found.value.poly + i).terms(ring)),
                       fmpz_get_ui(found.value.exp + i)});
  return factors;
}

ExactPolynomial one(const Ring& ring, const Characteristic& characteristic) {
  if (characteristic.has_integers()) return {ring.list(1), {}, {1}};
  return {ring.list(1), {1}, {}};
}

/// Divides by the greatest common divisor with all of `by`, up to `most` times.
template <class Domain>
std::optional<PrincipalColon> remove_common_factors(Context& context, const Domain& domain, const Ring& ring,
                                                    const ExactPolynomial& polynomial,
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

double factoring_cost(const Ring& ring, const ExactPolynomial& polynomial) {
  // Factoring takes some ten greatest common divisors.
  return 10 * gcd_cost(ring, polynomial);
}

double gcd_cost(const Ring& ring, const ExactPolynomial& polynomial) {
  constexpr double per_operation = 20;
  const Size size(ring, split(ring, polynomial).rest);
  return size.is_linear ? 0 : per_operation * size.operations();
}

std::vector<Factor> factorise(const Ring& ring, const Characteristic& characteristic,
                              const ExactPolynomial& polynomial, bool splits_rest) {
  const Split parts = split(ring, polynomial);
  std::vector<Factor> factors;
  if (const Size size(ring, parts.rest); splits_rest && !size.is_linear) {
    require_memory(size.bytes());
    factors = in_any_domain(ring.variables(), characteristic, [&](const auto& domain) {
      return irreducible_factors(domain, ring, parts.rest);
    });
  } else if (parts.rest.size() > 1) {
    factors.push_back({parts.rest, 1});
  }
  ring.for_each_exponent(parts.monomial.data(), [&](std::size_t variable, Exponent exponent) {
    factors.push_back({one(ring, characteristic), exponent});
    ring.set(factors.back().base.support[0], variable, 1);
  });
  const auto key = [&](const ExactPolynomial& base) {
    return std::tuple(ring.degree(base.support[0]), base.size(),
                      std::vector(base.support[0], base.support[base.size()]), base.residues, base.integers);
  };
  std::ranges::sort(
      factors, [&](const Factor& left, const Factor& right) { return key(left.base) < key(right.base); });
  return factors;
}

ExactPolynomial radical_part(const Ring& ring, const Characteristic& characteristic,
                             const std::vector<Factor>& factors) {
  return in_any_domain(ring.variables(), characteristic, [&](const auto& domain) {
    Multivariate product(domain, ring, factors.front().base);
    for (std::size_t i = 1; i < factors.size(); ++i)
      product = product * Multivariate(domain, ring, factors[i].base);
    return sorted(ring, product.terms(ring));
  });
}

// <f> : J^k is generated by f / gcd(f, g^k), where g is the greatest common divisor of J.
std::optional<PrincipalColon> principal_colon(Context& context, const Ring& ring,
                                              const Characteristic& characteristic,
                                              const ExactPolynomial& polynomial, const ExactPolynomials& by,
                                              bool saturate) {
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
    require_memory(Size(ring, parts.rest).bytes());
    std::optional<PrincipalColon> colon =
        in_any_domain(ring.variables(), characteristic, [&](const auto& domain) {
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

}  // namespace saturation::core
