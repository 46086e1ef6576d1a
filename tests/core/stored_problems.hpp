// The problems of the checkpoints in tests/data. They must never change.
#pragma once

#include "saturation/general.hpp"
#include "support.hpp"

namespace saturation::core::testing {

inline Problem stored_problem() {
  const PolynomialRing ring = graded_ring(0, 3);
  const Plain by = term(1, {1, 0, 0}) + term(2, {0, 1, 1}) + term(-3, {0, 0, 0});
  const Plain first = term(123456789, {2, 0, 0}) + term(-987654321, {0, 1, 0}) + term(5, {0, 0, 1});
  const Plain second = term(1000003, {0, 2, 0}) + term(77, {1, 0, 1}) + term(-31415926, {0, 0, 0});
  const Plain third = term(27182818, {0, 0, 2}) + term(13, {1, 1, 0}) + term(1, {1, 0, 0});
  return {ring, ideal_of(ring, {first * by, second * by, third * by + first}), ideal_of(ring, {by})};
}

/// That problem with its last variable as a parameter. Its lexicographic basis is interpolated.
inline GroebnerBasis stored_interpolation(Options options) {
  Problem problem = stored_problem();
  problem.ideal.generators.pop_back();
  options.radical = true;
  return general::sat_fglm({.ring = graded_ring(0, 2), .parameters = 1}, problem.ideal, problem.by, options);
}

/// Double points that no variable separates.
inline GroebnerBasis stored_radical(Options options) {
  const PolynomialRing ring = graded_ring(0, 2);
  const Plain first = term(123456789, {2, 0}) + term(-987654321, {0, 1}) + term(5, {0, 0});
  const Plain second = term(1000003, {0, 2}) + term(-31415926, {0, 0});
  options.radical = true;
  return sat_fglm(ring, ideal_of(ring, {first * first, second * second}), ideal_of(ring, {term(1, {1, 0})}),
                  options);
}

/// The critical points of a sum of two squares. Cramer's rule takes parts of rows there.
inline GroebnerBasis stored_minors(Options options) {
  constexpr std::size_t variables = 7;
  const PolynomialRing ring = graded_ring(0, variables);
  Plain sum;
  for (long square = 0, value = 1; square < 2; ++square) {
    Plain quadric;
    for (std::size_t i = 0; i <= variables; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        std::vector<std::uint32_t> exponents(variables + 1);
        ++exponents[i];
        ++exponents[j];
        exponents.pop_back();
        quadric = quadric + term((value = value * 37 % 101) % 7 - 3, exponents);
      }
    }
    sum = sum + quadric * quadric;
  }
  Plains partials;
  for (std::size_t i = 0; i + 1 < variables; ++i) partials.push_back(derivative(sum, i));
  options.method = Method::f4sat;
  return sat_f4(ring, ideal_of(ring, partials), ideal_of(ring, {derivative(sum, variables - 1)}), options);
}

/// Solves the problem that a folder of tests/data is named for.
inline GroebnerBasis solve_stored(const std::string& name, const Options& options) {
  if (name == "interpolation") return stored_interpolation(options);
  if (name == "radical") return stored_radical(options);
  if (name == "minors") return stored_minors(options);
  const std::map<std::string, decltype(&sat_f4)> procedures{
      {"sat_f4", &sat_f4}, {"sat_fglm", &sat_fglm}, {"intersect_f4", &intersect_f4}};
  const Problem problem = stored_problem();
  return procedures.at(name)(problem.ring, problem.ideal, problem.by, options);
}

}  // namespace saturation::core::testing
