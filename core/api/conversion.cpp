#include "api/conversion.hpp"

#include <numeric>

namespace saturation::core {
namespace {

/// Adds up the coefficients of equal monomials, which are neighbours, and drops the terms that become zero.
template <class Value, class Add>
void merge_terms(const Ring& ring, MonomialList& support, std::vector<Value>& values, const Add& add) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < values.size();) {
    std::copy_n(support[i], ring.words(), support[kept]);
    std::swap(values[kept], values[i]);
    while (++i < values.size() && ring.equal(support[i], support[kept]))
      values[kept] = add(values[kept], values[i]);
    if (values[kept] != 0) ++kept;
  }
  support.resize(kept);
  values.resize(kept);
}

}  // namespace

std::uint64_t check_input(const PolynomialRing& ring, std::initializer_list<const Ideal*> ideals) {
  constexpr std::size_t most_variables = 1U << 16;
  if (ring.characteristic != 0 && !is_field_size(ring.characteristic)) {
    throw Error(Error::Kind::invalid_input,
                "the characteristic is " + std::to_string(ring.characteristic) +
                    "; use 0 or a prime below 2^31, or give a larger one as large_prime");
  }
  if (const std::size_t bits = mpz_sizeinbase(ring.large_prime.get_mpz_t(), 2);
      ring.large_prime != 0 &&
      (ring.characteristic != 0 || ring.large_prime < 0 || bits < 32 || bits > Arithmetic::most_bits ||
       mpz_probab_prime_p(ring.large_prime.get_mpz_t(), 1) == 0)) {
    throw Error(Error::Kind::invalid_input,
                "the large prime does not fit; give a prime from 2^31 up to 1024 bits, and 0 as the other "
                "characteristic");
  }
  if (ring.variables == 0 || ring.variables > most_variables) {
    throw Error(Error::Kind::invalid_input,
                "the ring has " + std::to_string(ring.variables) + " variables; use 1 to 65536");
  }
  validate(ring.ordering, ring.variables);
  std::uint64_t largest = 0;
  for (const Ideal* ideal : ideals) {
    for (const saturation::Polynomial& polynomial : ideal->generators) {
      const std::size_t terms = count_terms(polynomial);
      if (polynomial.exponents.size() != terms * ring.variables ||
          (ring.characteristic == 0 ? polynomial.integers.size() : polynomial.residues.size()) != terms) {
        throw Error(Error::Kind::invalid_input,
                    "the exponents and coefficients of a polynomial do not match; give each term an exponent "
                    "for every "
                    "variable, and a residue in positive characteristic or an integer in characteristic 0");
      }
      for (std::size_t i = 0; i < terms; ++i) {
        const std::uint32_t* const exponents = polynomial.exponents.data() + i * ring.variables;
        largest = std::max(largest, std::accumulate(exponents, exponents + ring.variables, std::uint64_t{0}));
      }
    }
  }
  return largest;
}

ExactPolynomials packed(Context& context, const Ring& ring, const Characteristic& characteristic,
                        const Ideal& ideal) {
  ExactPolynomials result;
  for (const saturation::Polynomial& generator : ideal.generators) {
    context.check_interrupt();
    ExactPolynomial terms{ring.list(count_terms(generator)), {}, generator.integers};
    const std::uint32_t* exponent = generator.exponents.data();
    for (std::size_t i = 0; i < terms.size(); ++i) {
      for (std::size_t variable = 0; variable < ring.variables(); ++variable, ++exponent) {
        if (*exponent != 0) ring.set(terms.support[i], variable, *exponent);
      }
    }
    for (const std::int64_t residue : generator.residues)
      terms.residues.push_back(centred(residue, characteristic.word));
    terms = sorted(ring, std::move(terms));
    if (characteristic.is_large()) {
      for (mpz_class& value : terms.integers)
        mpz_mod(value.get_mpz_t(), value.get_mpz_t(), characteristic.large.get_mpz_t());
      merge_terms(ring, terms.support, terms.integers,
                  [&](const mpz_class& left, const mpz_class& right) -> mpz_class {
                    return (left + right) % characteristic.large;
                  });
    } else if (characteristic.is_zero()) {
      merge_terms(ring, terms.support, terms.integers, std::plus<>());
      make_primitive(terms.integers);
    } else {
      merge_terms(ring, terms.support, terms.residues,
                  [&](Residue left, Residue right) { return centred(left + right, characteristic.word); });
    }
    if (terms.size() > 0) result.push_back(std::move(terms));
  }
  return result;
}

saturation::Polynomial unpacked(const Ring& ring, const Characteristic& characteristic,
                                ExactPolynomial polynomial) {
  saturation::Polynomial result{
      std::vector<std::uint32_t>(polynomial.size() * ring.variables()), {}, std::move(polynomial.integers)};
  for (std::size_t i = 0; i < polynomial.size(); ++i) {
    std::uint32_t* const exponents = result.exponents.data() + i * ring.variables();
    ring.for_each_exponent(polynomial.support[i],
                           [&](std::size_t variable, Exponent exponent) { exponents[variable] = exponent; });
  }
  if (characteristic.has_integers()) return result;
  result.residues.reserve(polynomial.size());
  for (const Residue value : polynomial.residues)
    result.residues.push_back(least_residue(value, characteristic.word));
  return result;
}

}  // namespace saturation::core
