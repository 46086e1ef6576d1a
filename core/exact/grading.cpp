#include "exact/grading.hpp"

#include <numeric>

namespace saturation::core {
namespace {

bool is_homogeneous(const Ring& ring, std::span<const ExactPolynomial> polynomials) {
  return std::ranges::all_of(polynomials, [&](const ExactPolynomial& polynomial) {
    const Degree degree = ring.degree(polynomial.support[0]);
    for (std::size_t i = 1; i < polynomial.size(); ++i) {
      if (ring.degree(polynomial.support[i]) != degree) return false;
    }
    return true;
  });
}

/// Homogeneous linear equations for the weights, each solved for one of them. Gives up when numbers grow.
class Equations {
 public:
  explicit Equations(std::size_t variables) : rows_(variables) {}

  /// False once positive weights are out of the question.
  bool add(Weights element) {
    const auto is_positive = [](Degree value) { return value > 0; };
    for (std::size_t variable = 0; variable < rows_.size(); ++variable) {
      if (!rows_[variable].empty() && !eliminate(element, variable)) return false;
    }
    const auto first = std::ranges::find_if(element, is_positive);
    if (std::ranges::min(element) == 0 || first == element.end())
      return std::ranges::min(element) == std::ranges::max(element);
    const std::size_t variable = first - element.begin();
    return solve_for(variable, std::move(element));
  }

  /// With the other weights at 1, the dual simplex method exchanges a weight that falls below 1 for one that
  /// can raise it. Taking the first of each kind rules out cycles.
  std::optional<Weights> positive_solution(Context& context, double budget) {
    while (is_within(budget)) {
      context.check_interrupt();
      const auto low = std::ranges::find_if(
          rows_, [](const Weights& element) { return std::reduce(element.begin(), element.end()) > 0; });
      if (low == rows_.end()) return solution();
      Weights element = std::exchange(*low, {});
      const std::size_t variable =
          std::ranges::find_if(element, [](Degree value) { return value < 0; }) - element.begin();
      for (Degree& value : element) value = -value;
      if (variable == element.size() || !solve_for(variable, std::move(element))) return std::nullopt;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_within(double budget) const { return work_ <= budget; }

 private:
  static constexpr Degree largest = 1 << 20;

  bool eliminate(Weights& element, std::size_t variable) {
    const Weights& pivot = rows_[variable];
    const Degree factor = element[variable];
    if (factor == 0) return true;
    work_ += 4.0 * static_cast<double>(element.size());
    Degree common = 0;
    for (std::size_t i = 0; i < element.size(); ++i) {
      element[i] = element[i] * pivot[variable] - factor * pivot[i];
      if (common != 1 && element[i] != 0) common = std::gcd(common, element[i]);
    }
    for (std::size_t i = 0; i < element.size() && common > 1; ++i) element[i] /= common;
    return is_small(element);
  }

  static bool is_small(const Weights& element) {
    return std::ranges::all_of(element, [](Degree value) { return std::abs(value) <= largest; });
  }

  bool solve_for(std::size_t variable, Weights element) {
    rows_[variable] = std::move(element);
    return is_small(rows_[variable]) && std::ranges::all_of(rows_, [&](Weights& other) {
             return other.empty() || &other == &rows_[variable] || eliminate(other, variable);
           });
  }

  [[nodiscard]] std::optional<Weights> solution() const {
    Degree scale = 1;
    for (std::size_t i = 0; i < rows_.size() && scale <= largest; ++i) {
      if (!rows_[i].empty())
        scale = std::lcm(scale,
                         rows_[i][i] / std::gcd(rows_[i][i], std::reduce(rows_[i].begin(), rows_[i].end())));
    }
    if (scale > largest) return std::nullopt;
    Weights weights(rows_.size(), scale);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (!rows_[i].empty())
        weights[i] -= scale * std::reduce(rows_[i].begin(), rows_[i].end()) / rows_[i][i];
    }
    if (std::reduce(weights.begin(), weights.end()) > largest) return std::nullopt;
    return weights;
  }

  double work_ = 0;
  std::vector<Weights>
      rows_;  ///< For each variable, the equation solved for it with a positive coefficient, if any.
};

}  // namespace

std::optional<Weights> find_grading(Context& context, const Ring& ring,
                                    std::span<const ExactPolynomial> polynomials, double budget) {
  if (is_homogeneous(ring, polynomials)) return ring.weights();
  const Weights ones(ring.variables(), 1);
  if (ones != ring.weights() && is_homogeneous(ring.reordered(ones), polynomials)) return ones;
  Equations equations(ring.variables());
  for (const ExactPolynomial& polynomial : polynomials) {
    for (std::size_t i = 1; i < polynomial.size(); ++i) {
      if (!equations.is_within(budget)) return std::nullopt;
      context.check_interrupt();
      Weights difference(ring.variables());
      ring.for_each_exponent(polynomial.support[0], [&](std::size_t variable, Exponent exponent) {
        difference[variable] += exponent;
      });
      ring.for_each_exponent(polynomial.support[i], [&](std::size_t variable, Exponent exponent) {
        difference[variable] -= exponent;
      });
      if (ring.is_extended()) difference[ring.extension().variable] = 0;
      if (!equations.add(std::move(difference))) return std::nullopt;
    }
  }
  return equations.positive_solution(context, budget);
}

}  // namespace saturation::core
