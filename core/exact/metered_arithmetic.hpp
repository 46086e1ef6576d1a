#pragma once

#include <cmath>

#include "call/sideline.hpp"
#include "exact/multivariate.hpp"

namespace saturation::core {

/// Products and exact quotients that announce their work. FLINT cannot be interrupted, so a long operation is
/// cut into those of the coefficients of one variable.
template <class Domain>
class MeteredArithmetic {
 public:
  using Value = Multivariate<Domain>;
  using Coefficients = typename Value::Coefficients;

  /// No single call of FLINT should take more work than `longest`.
  MeteredArithmetic(const Domain& domain, std::size_t variables, Allowance& allowance, double longest)
      : domain_(domain), variables_(variables), allowance_(allowance), longest_(longest) {}

  [[nodiscard]] Value one() const {
    Value result(domain_);
    domain_.one(result.get());
    return result;
  }

  [[nodiscard]] Value product(const Value& left, const Value& right) const {
    const Estimate estimate = estimate_of(left, right);
    if (estimate.work <= longest_ || !estimate.variable) {
      allowance_.spend(estimate.work);
      return left * right;
    }
    const Coefficients second = right.coefficients_in(*estimate.variable);
    Coefficients sum;
    for (const auto& [power, value] : left.coefficients_in(*estimate.variable))
      add_multiple(sum, value, power, second, 1);
    return joined(sum, *estimate.variable);
  }

  [[nodiscard]] Value power(const Value& base, Exponent exponent) const {
    if (exponent <= 1) return exponent == 0 ? one() : base;
    const Value root = power(base, exponent / 2);
    return exponent % 2 == 0 ? product(root, root) : product(product(root, root), base);
  }

  /// The division must be exact.
  [[nodiscard]] Value quotient(const Value& dividend, const Value& divisor) const {
    // The quotient is unknown yet, and tends to have a good part of the dividend's terms.
    const Estimate estimate = estimate_of(dividend, divisor);
    if (estimate.work <= longest_ || !estimate.variable) {
      allowance_.spend(estimate.work / 2);
      Value result(domain_);
      domain_.divides(result.get(), dividend.get(), divisor.get());
      return result;
    }
    Coefficients rest = dividend.coefficients_in(*estimate.variable);
    Coefficients tail = divisor.coefficients_in(*estimate.variable);
    const auto lead = tail.extract(tail.begin());
    Coefficients result;
    while (!rest.empty()) {
      const auto top = rest.extract(rest.begin());
      const auto term = result.emplace(top.key() - lead.key(), quotient(top.mapped(), lead.mapped())).first;
      add_multiple(rest, term->second, term->first, tail, -1);
    }
    return joined(result, *estimate.variable);
  }

  /// Adds sign * factor * terms, with their powers raised by `shift`.
  void add_multiple(Coefficients& sum, const Value& factor, Exponent shift, const Coefficients& terms,
                    int sign) const {
    for (const auto& [power, value] : terms) {
      const Value term = product(factor, value);
      Value& place = sum.try_emplace(power + shift, domain_).first->second;
      sign > 0 ? domain_.add(place.get(), place.get(), term.get())
               : domain_.sub(place.get(), place.get(), term.get());
      if (place.size() == 0) sum.erase(power + shift);
    }
  }

 private:
  struct Estimate {
    double work;
    std::optional<std::size_t> variable;  ///< One of the highest degree, to cut by.
  };

  /// FLINT merges all products of terms in a heap, or fills the box of all exponents if that is cheaper.
  [[nodiscard]] Estimate estimate_of(const Value& left, const Value& right) const {
    constexpr double per_call = 500;
    constexpr double per_product = 4;
    constexpr double per_place = 100;
    std::vector<slong> first(variables_);
    std::vector<slong> second(variables_);
    domain_.degrees_si(first.data(), left.get());
    domain_.degrees_si(second.data(), right.get());
    double box = 1;
    for (std::size_t i = 0; i < variables_; ++i) {
      if ((first[i] += second[i]) > INT32_MAX) throw ExponentOverflow();
      box *= static_cast<double>(std::max<slong>(first[i], 0) + 1);
    }
    const auto limbs = static_cast<double>(left.limbs() + right.limbs()) / 2;
    const double work =
        std::min(per_product * static_cast<double>(left.size() * right.size()), per_place * box);
    const auto highest = std::ranges::max_element(first);
    return {per_call + work * std::pow(std::max(limbs, 1.0), 1.5),
            *highest > 0 ? std::optional<std::size_t>(highest - first.begin()) : std::nullopt};
  }

  [[nodiscard]] Value joined(const Coefficients& coefficients, std::size_t variable) const {
    Value sum(domain_);
    Value monomial(domain_);
    for (const auto& [power, value] : coefficients) {
      allowance_.spend(static_cast<double>(sum.size()));
      domain_.gen(monomial.get(), static_cast<slong>(variable));
      domain_.pow_ui(monomial.get(), monomial.get(), ulong{power});
      domain_.add(sum.get(), sum.get(), (value * monomial).get());
    }
    return sum;
  }

  const Domain& domain_;
  std::size_t variables_;
  Allowance& allowance_;
  double longest_;
};

}  // namespace saturation::core
