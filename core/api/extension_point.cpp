#include "api/extension_point.hpp"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include <cmath>

namespace saturation {
namespace {

bool is_irreducible(const Field& field, const Univariate& polynomial) {
  nmod_poly_t copy;
  nmod_poly_init(copy, field.prime());
  for (std::size_t i = 0; i < polynomial.size(); ++i)
    nmod_poly_set_coeff_ui(copy, static_cast<slong>(i), field.residue(polynomial[i]));
  const bool result = nmod_poly_is_irreducible(copy) != 0;
  nmod_poly_clear(copy);
  return result;
}

}  // namespace

ExtensionPoint::ExtensionPoint(const general::Space& space, const Options& options)
    : space_(space),
      context_(options),
      algebra_(context_, select_kernels(), space.ring.characteristic),
      extended_(space) {
  // A wrong result passes at the zeros of one polynomial. This leaves 2^-40 for a degree of up to 2^16, and
  // is met by the square of a prime of 29 bits and the fourth power of one of 15.
  constexpr double least_bits = 56;
  const auto degree = static_cast<std::size_t>(std::ceil(least_bits / std::log2(algebra_.field.prime())));
  modulus_.assign(degree + 1, 1);
  do {
    for (std::size_t i = 0; i < degree; ++i) modulus_[i] = algebra_.field.random(context_.random());
  } while (!is_irreducible(algebra_.field, modulus_));
  while (point_.values.size() < space.parameters) point_.values.push_back(random_element());
  extended_.parameters = 1;
  Polynomial& minimal = extended_.minimal_polynomial.emplace();
  for (const Element value : modulus_) {
    minimal.exponents.push_back(minimal.residues.size());
    minimal.residues.push_back(value);
  }
}

Univariate ExtensionPoint::random_element() {
  Univariate element(modulus_.size() - 1);
  for (Element& value : element) value = algebra_.field.random(context_.random());
  return trimmed(std::move(element));
}

Univariate ExtensionPoint::multiplied(const Univariate& left, const Univariate& right) {
  return remainder(algebra_, product(algebra_, left, right), modulus_);
}

Univariate ExtensionPoint::power_product(std::span<const std::uint32_t> exponents,
                                         std::span<const Univariate> values) {
  Univariate result{1};
  for (std::size_t i = 0; i < values.size(); ++i) {
    Univariate square = values[i];
    for (std::uint32_t rest = exponents[i]; rest != 0; rest /= 2, square = multiplied(square, square)) {
      if (rest % 2 == 1) result = multiplied(result, square);
    }
  }
  return result;
}

std::vector<std::uint32_t> ExtensionPoint::monomial_of(const std::uint32_t* term,
                                                       std::size_t parameters) const {
  std::vector<std::uint32_t> monomial(term, term + space_.ring.variables);
  if (space_.rank > 0) monomial.push_back(term[space_.ring.variables + parameters]);
  return monomial;
}

ExtensionPoint::Terms ExtensionPoint::evaluated(const Polynomial& polynomial, Values& point) {
  const std::vector<Univariate>& values = point.values;
  const Field& field = algebra_.field;
  Terms terms;
  for (std::size_t i = 0; i < polynomial.residues.size(); ++i) {
    context_.check_interrupt();
    const std::uint32_t* const term =
        &polynomial.exponents[i * polynomial.exponents.size() / polynomial.residues.size()];
    const std::vector<std::uint32_t> exponents(term + space_.ring.variables,
                                               term + space_.ring.variables + values.size());
    const auto [power, is_new] = point.powers.try_emplace(exponents);
    if (is_new) power->second = power_product(exponents, values);
    Univariate& sum = terms[monomial_of(term, values.size())];
    sum.resize(modulus_.size() - 1);
    const Accumulator factor = field.reduce(polynomial.residues[i]);
    for (std::size_t k = 0; k < power->second.size(); ++k)
      sum[k] = field.reduce(sum[k] + factor * power->second[k]);
  }
  for (auto& term : terms) term.second = trimmed(std::move(term.second));
  std::erase_if(terms, [](const auto& term) { return term.second.empty(); });
  return terms;
}

Ideal ExtensionPoint::specialised(const Ideal& ideal) {
  Ideal result;
  for (const Polynomial& generator : ideal.generators) {
    Polynomial& image = result.generators.emplace_back();
    for (const auto& [monomial, value] : evaluated(generator, point_)) {
      for (std::uint32_t k = 0; k < value.size(); ++k) {
        if (value[k] == 0) continue;
        image.exponents.insert(image.exponents.end(), monomial.begin(), monomial.end());
        image.exponents.insert(image.exponents.end() - (space_.rank > 0 ? 1 : 0), k);
        image.residues.push_back(value[k]);
      }
    }
  }
  return result;
}

bool ExtensionPoint::takes(const GroebnerBasis& basis, const GroebnerBasis& image) {
  return std::ranges::equal(basis, image, [&](const Polynomial& element, const Polynomial& monic) {
    const Terms found = evaluated(element, point_);
    const auto lead = found.find(monomial_of(monic.exponents.data(), 1));
    if (lead == found.end()) return false;
    Terms wanted = evaluated(monic, generator_);
    for (auto& term : wanted) term.second = multiplied(term.second, lead->second);
    return found == wanted;
  });
}

}  // namespace saturation
