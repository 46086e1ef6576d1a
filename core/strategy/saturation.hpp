#pragma once

#include "ideals/residual/denominators.hpp"
#include "strategy/route.hpp"

namespace saturation::core {

/// An ideal to saturate by.
struct Divisor {
  /// With the same radical. A product of many polynomials is not written down, and has none.
  Polynomials generators;
  /// The distinct factors of each generator, or of that product.
  std::vector<Polynomials> factors;

  [[nodiscard]] bool is_principal() const { return factors.size() == 1; }
};

/// The strategies for the saturation of a route's ideal.
class Saturation {
 public:
  Saturation(Route& route, ThriftySchedule::Shortcut shortcut);

  /// By the product of the ideals. If the shortcut succeeds, the result is the basis that it was given.
  Polynomials by(const std::vector<Divisor>& given);

 private:
  /// The saturation of a reduced basis, in races of its own.
  Polynomials continued(const Polynomials& basis, const std::vector<Divisor>& divisors,
                        const std::string& name);
  Polynomials in_turn(const std::vector<Divisor>& divisors);
  Polynomials by_sieve(std::vector<Divisor> open);

  std::optional<WithInverses> fractions(const Polynomials& factors);
  Polynomials by_inverses(const WithInverses& problem, const Polynomials& factors);

  Polynomials by_one(const Divisor& divisor);
  bool favours_bayer(const Divisor& divisor);
  Polynomials by_f4sat(const Divisor& divisor, bool is_linear);
  Polynomials by_each_generator(const Divisor& divisor,
                                const std::function<Polynomials(const Polynomials& factors)>& saturate);
  Polynomials by_iterated_colons(const Divisor& divisor);

  /// The result of a test that only steers, unless it takes too long. It may take `more` than other tests.
  template <class Test>
  std::optional<std::invoke_result_t<Test>> probe(const Test& test, double more = 0);

  Route& route_;
  Engine& engine_;
  const Ring& ring_;
  const Plan& plan_;
  Method method_;
  ThriftySchedule::Shortcut shortcut_;
};

}  // namespace saturation::core
