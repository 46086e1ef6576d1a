// Seeded random problems, and polynomial arithmetic that shares no code with the library.
#pragma once

#include <map>

#include "saturation/saturation.hpp"
#include "seeds.hpp"

namespace saturation::core::testing {

/// A polynomial over the integers.
using Plain = std::map<std::vector<std::uint32_t>, mpz_class>;
using Plains = std::vector<Plain>;

Plain operator+(Plain left, const Plain& right);
Plain operator*(const Plain& left, const Plain& right);
Plain term(const mpz_class& coefficient, const std::vector<std::uint32_t>& exponents);
Plain derivative(const Plain& polynomial, std::size_t variable);
Plain random_polynomial(Random& random, std::size_t variables, unsigned degree, unsigned terms);

Ideal ideal_of(const PolynomialRing& ring, const Plains& generators);
Plain plain_of(const PolynomialRing& ring, const saturation::Polynomial& polynomial);
/// The remainder by a monic basis in positive characteristic.
Plain remainder(const PolynomialRing& ring, Plain polynomial, const GroebnerBasis& basis);

PolynomialRing graded_ring(std::uint32_t characteristic, std::size_t variables);

struct Problem {
  PolynomialRing ring;
  Ideal ideal;
  Ideal by;
};

/// A small ideal with components on the zeros of J.
Problem planted(Random& random, std::uint32_t characteristic, std::size_t generators_of_j);
/// The paper's family: the critical points of a sum of squares, with or without its zeros.
Problem sum_of_squares(Random& random, std::uint32_t characteristic, std::size_t variables, unsigned squares,
                       unsigned degree, bool is_zero_dimensional);

Options with_method(Method method, std::uint64_t seed = 1);
Options on_threads(unsigned threads, std::optional<std::uint64_t> seed = std::nullopt);

/// The kind of `Error` that the job throws, if any.
template <class Job>
std::optional<Error::Kind> failure_of(const Job& job) {
  try {
    job();
    return std::nullopt;
  } catch (const Error& error) {
    return error.kind();
  }
}

}  // namespace saturation::core::testing
