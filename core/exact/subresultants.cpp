#include "exact/subresultants.hpp"

#include "exact/metered_arithmetic.hpp"

namespace saturation::core {
namespace {

template <class Domain>
class Elimination {
 public:
  using Value = Multivariate<Domain>;
  using Coefficients = typename Value::Coefficients;

  Elimination(const Domain& domain, const Ring& ring, std::uint32_t characteristic, Allowance& allowance,
              double longest)
      : domain_(domain),
        ring_(ring),
        characteristic_(characteristic),
        arithmetic_(domain, ring.variables(), allowance, longest) {}

  std::optional<ExactPolynomials> run(const ExactPolynomials& pair, std::size_t variable) {
    Coefficients first = Value(domain_, ring_, pair.front()).coefficients_in(variable);
    Coefficients second = Value(domain_, ring_, pair.back()).coefficients_in(variable);
    if (degree(first) < degree(second)) std::swap(first, second);
    Value common = lead(first);
    if (!keep_common_divisor(common, lead(second)) || !never_vanish_together(first, second))
      return std::nullopt;
    const Value value = resultant(std::move(first), std::move(second));
    if (value.size() == 0) return ExactPolynomials{};
    if (!is_squarefree(value)) return std::nullopt;
    return ExactPolynomials{normalised(value.terms(ring_))};
  }

 private:
  static Exponent degree(const Coefficients& polynomial) { return polynomial.begin()->first; }
  static const Value& lead(const Coefficients& polynomial) { return polynomial.begin()->second; }

  [[nodiscard]] ExactPolynomial normalised(ExactPolynomial polynomial) const {
    polynomial = sorted(ring_, std::move(polynomial));
    normalise(characteristic_, polynomial);
    return polynomial;
  }

  /// Returns whether that is a constant.
  bool keep_common_divisor(Value& common, const Value& other) const {
    return domain_.gcd(common.get(), common.get(), other.get()) != 0 && common.is_constant();
  }

  /// True if a coefficient is a constant, or two combine to one.
  [[nodiscard]] bool never_vanish_together(const Coefficients& first, const Coefficients& second) const {
    for (const Coefficients* const polynomial : {&first, &second}) {
      std::optional<std::pair<ExactPolynomial, ExactPolynomial>> last;
      for (const auto& [power, value] : *polynomial) {
        if (value.is_constant()) return true;
        const ExactPolynomial whole = normalised(value.terms(ring_));
        ExactPolynomial varying = whole;
        if (const std::size_t others = whole.size() - 1; ring_.is_one(whole.support[others])) {
          varying.support.resize(others);
          characteristic_ == 0 ? varying.integers.pop_back() : varying.residues.pop_back();
        }
        varying = normalised(std::move(varying));
        if (last && last->first == varying && last->second != whole) return true;
        last = {varying, whole};
      }
    }
    return false;
  }

  /// The prime field is perfect, so a factor that divides all derivatives is a repeated one.
  [[nodiscard]] bool is_squarefree(const Value& polynomial) const {
    Value common = polynomial;
    Value derivative(domain_);
    for (std::size_t variable = 0; variable < ring_.variables(); ++variable) {
      domain_.derivative(derivative.get(), polynomial.get(), static_cast<slong>(variable));
      if (keep_common_divisor(common, derivative)) return true;
    }
    return false;
  }

  /// The remainder of the dividend times the divisor's lead, to the power of one more than their degrees
  /// differ.
  [[nodiscard]] Coefficients pseudo_remainder(Coefficients dividend, Coefficients divisor) const {
    const auto top = divisor.extract(divisor.begin());
    Exponent owed = degree(dividend) - top.key() + 1;
    for (; !dividend.empty() && degree(dividend) >= top.key(); --owed) {
      const auto term = dividend.extract(dividend.begin());
      for (auto& entry : dividend) entry.second = arithmetic_.product(entry.second, top.mapped());
      arithmetic_.add_multiple(dividend, term.mapped(), term.key() - top.key(), divisor, -1);
    }
    const Value factor = arithmetic_.power(top.mapped(), owed);
    for (auto& entry : dividend) entry.second = arithmetic_.product(entry.second, factor);
    return dividend;
  }

  /// base^exponent / divisor^(exponent - 1), for an exponent of at least 1.
  [[nodiscard]] Value scaled_power(const Value& base, const Value& divisor, Exponent exponent) const {
    return arithmetic_.quotient(arithmetic_.power(base, exponent), arithmetic_.power(divisor, exponent - 1));
  }

  /// Up to its sign, by Collins' and Brown's sequence of subresultants. The first has no lower degree.
  [[nodiscard]] Value resultant(Coefficients first, Coefficients second) const {
    Value last_lead = arithmetic_.one();
    Value principal = arithmetic_.one();  // The leading coefficient of the last subresultant of full degree.
    while (degree(second) > 0) {
      const Exponent gap = degree(first) - degree(second);
      Coefficients rest = pseudo_remainder(std::move(first), second);
      if (rest.empty()) return Value(domain_);
      const Value divisor = arithmetic_.product(last_lead, arithmetic_.power(principal, gap));
      for (auto& entry : rest) entry.second = arithmetic_.quotient(entry.second, divisor);
      first = std::exchange(second, std::move(rest));
      last_lead = lead(first);
      if (gap > 0) principal = scaled_power(last_lead, principal, gap);
    }
    return scaled_power(lead(second), principal, degree(first));
  }

  const Domain& domain_;
  const Ring& ring_;
  std::uint32_t characteristic_;
  MeteredArithmetic<Domain> arithmetic_;
};

}  // namespace

std::optional<ExactPolynomials> eliminate_by_resultant(const Ring& ring, std::uint32_t characteristic,
                                                       const ExactPolynomials& pair, std::size_t variable,
                                                       Allowance& allowance, double longest) {
  return in_domain(ring.variables(), characteristic, [&](const auto& domain) {
    return Elimination(domain, ring, characteristic, allowance, longest).run(pair, variable);
  });
}

}  // namespace saturation::core
