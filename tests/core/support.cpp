#include "support.hpp"

#include <algorithm>

namespace saturation::core::testing {
namespace {

using Exponents = std::vector<std::uint32_t>;

}  // namespace

Plain operator+(Plain left, const Plain& right) {
  for (const auto& [exponents, value] : right) {
    if ((left[exponents] += value) == 0) left.erase(exponents);
  }
  return left;
}

Plain operator*(const Plain& left, const Plain& right) {
  Plain product;
  for (const auto& [first, factor] : left) {
    for (const auto& [second, value] : right) {
      Exponents sum = first;
      std::ranges::transform(sum, second, sum.begin(), std::plus());
      product[sum] += factor * value;
    }
  }
  return product;
}

Plain term(const mpz_class& coefficient, const Exponents& exponents) {
  return {{exponents, coefficient}};
}

Plain derivative(const Plain& polynomial, std::size_t variable) {
  Plain result;
  for (const auto& [exponents, value] : polynomial) {
    if (exponents[variable] == 0) continue;
    Exponents lower = exponents;
    --lower[variable];
    result[lower] = value * exponents[variable];
  }
  return result;
}

Plain random_polynomial(Random& random, std::size_t variables, unsigned degree, unsigned terms) {
  Plain result;
  while (terms-- > 0) {
    Exponents exponents(variables + 1);
    for (unsigned i = 0; i < degree; ++i) ++exponents[random.below(variables + 1)];
    exponents.pop_back();
    result[exponents] += static_cast<long>(random.below(19)) - 9;
  }
  return result;
}

Ideal ideal_of(const PolynomialRing& ring, const Plains& generators) {
  Ideal ideal;
  for (const Plain& generator : generators) {
    saturation::Polynomial& polynomial = ideal.generators.emplace_back();
    for (const auto& [exponents, value] : generator) {
      polynomial.exponents.insert(polynomial.exponents.end(), exponents.begin(), exponents.end());
      if (ring.characteristic == 0) {
        polynomial.integers.push_back(value);
      } else {
        polynomial.residues.push_back(mpz_class(value % ring.characteristic).get_si());
      }
    }
  }
  return ideal;
}

Plain plain_of(const PolynomialRing& ring, const saturation::Polynomial& polynomial) {
  Plain result;
  for (std::size_t i = 0; i * ring.variables < polynomial.exponents.size(); ++i) {
    const std::uint32_t* const first = polynomial.exponents.data() + i * ring.variables;
    result[{first, first + ring.variables}] +=
        ring.characteristic == 0 ? polynomial.integers[i] : polynomial.residues[i];
  }
  return result;
}

Plain remainder(const PolynomialRing& ring, Plain polynomial, const GroebnerBasis& basis) {
  Plain rest;
  while (!polynomial.empty()) {
    const Exponents exponents = polynomial.rbegin()->first;
    const mpz_class value = polynomial.rbegin()->second % ring.characteristic;
    polynomial.erase(exponents);
    if (value == 0) continue;
    const auto divisor = std::ranges::find_if(basis, [&](const saturation::Polynomial& element) {
      return std::equal(exponents.begin(), exponents.end(), element.exponents.begin(), std::greater_equal());
    });
    if (divisor == basis.end()) {
      if ((rest[exponents] = (rest[exponents] + value) % ring.characteristic) == 0) rest.erase(exponents);
      continue;
    }
    Exponents quotient = exponents;
    std::transform(quotient.begin(), quotient.end(), divisor->exponents.begin(), quotient.begin(),
                   std::minus());
    polynomial =
        std::move(polynomial) + term(-value, quotient) * plain_of(ring, *divisor) + term(value, exponents);
  }
  return rest;
}

PolynomialRing graded_ring(std::uint32_t characteristic, std::size_t variables) {
  return {characteristic, variables, Ordering::degree_reverse_lexicographic(variables)};
}

Problem planted(Random& random, std::uint32_t characteristic, std::size_t generators_of_j) {
  const std::size_t variables = 1 + random.below(4);
  Plains by;
  while (by.size() < generators_of_j)
    by.push_back(random_polynomial(random, variables, 1 + random.below(2), 1 + random.below(3)));
  Plains generators(1 + random.below(variables));
  for (Plain& generator : generators) {
    generator = random_polynomial(random, variables, 2, 1 + random.below(4));
    for (auto power = random.below(3); power > 0; --power)
      generator = generator * by[random.below(by.size())];
  }
  const PolynomialRing ring = graded_ring(characteristic, variables);
  return {ring, ideal_of(ring, generators), ideal_of(ring, by)};
}

Problem sum_of_squares(Random& random, std::uint32_t characteristic, std::size_t variables, unsigned squares,
                       unsigned degree, bool is_zero_dimensional) {
  Plain sum;
  while (squares-- > 0) {
    const Plain base = random_polynomial(random, variables, degree, 600);
    sum = std::move(sum) + base * base;
  }
  Plains generators;
  if (is_zero_dimensional) generators.push_back(sum);
  for (std::size_t variable = 0; variable + 1 < variables; ++variable)
    generators.push_back(derivative(sum, variable));
  const PolynomialRing ring = graded_ring(characteristic, variables);
  return {ring, ideal_of(ring, generators), ideal_of(ring, {derivative(sum, variables - 1)})};
}

Options with_method(Method method, std::uint64_t seed) {
  Options options;
  options.method = method;
  options.seed = seed;
  return options;
}

Options on_threads(unsigned threads, std::optional<std::uint64_t> seed) {
  Options options;
  options.threads = threads;
  options.seed = seed;
  return options;
}

}  // namespace saturation::core::testing
