#include "api/extension_point.hpp"

#include <cmath>
#include <numeric>

namespace saturation::core {
namespace {

constexpr double safety_bits = 40;  // As for every other chance of an error.

/// The largest sum of the exponents [begin, end) of a term.
double degree_in(const saturation::Polynomial& polynomial, std::size_t begin, std::size_t end) {
  double largest = 0;
  for (std::size_t i = 0; i < polynomial.residues.size(); ++i) {
    const std::uint32_t* const term =
        &polynomial.exponents[i * polynomial.exponents.size() / polynomial.residues.size()];
    largest = std::max(largest, std::accumulate(term + begin, term + end, 0.0));
  }
  return largest;
}

}  // namespace

double bits_of_unlucky_degree(const general::Space& space, const Ideal& ideal, const Ideal& by,
                              const GroebnerBasis& basis) {
  const std::size_t variables = space.ring.variables;
  const auto in_parameters = [&](const std::vector<saturation::Polynomial>& polynomials) {
    double largest = 1;
    for (const saturation::Polynomial& polynomial : polynomials)
      largest = std::max(largest, degree_in(polynomial, variables, variables + space.parameters));
    return largest;
  };
  std::vector<double> bits;
  for (const Ideal* const each : {&ideal, &by}) {
    // Rabinowitsch's trick raises the degrees of J by one.
    for (const saturation::Polynomial& generator : each->generators)
      bits.push_back(std::log2(std::max(degree_in(generator, 0, variables) + (each == &by ? 1 : 0), 1.0)));
  }
  std::ranges::sort(bits, std::greater());
  bits.resize(variables + 1);
  const double bezout_bits = std::accumulate(bits.begin(), bits.end(), 0.0);
  const double degree = in_parameters(ideal.generators) + in_parameters(by.generators) + in_parameters(basis);
  return std::log2(2 * static_cast<double>(variables + 1) * degree) + 2 * bezout_bits;
}

ExtensionPoint::ExtensionPoint(const general::Space& space, const Options& options, double degree_bits)
    : space_(space),
      context_(options),
      field_(context_, space.ring.characteristic,
             static_cast<std::size_t>(
                 std::ceil((safety_bits + degree_bits) / std::log2(space.ring.characteristic)))),
      extended_(space) {
  while (point_.values.size() < space.parameters) point_.values.push_back(field_.random());
  extended_.parameters = 1;
  saturation::Polynomial& minimal = extended_.minimal_polynomial.emplace();
  for (const Residue value : field_.modulus()) {
    minimal.exponents.push_back(minimal.residues.size());
    minimal.residues.push_back(value);
  }
}

Univariate ExtensionPoint::power_product(std::span<const std::uint32_t> exponents,
                                         std::span<const Univariate> values) {
  Univariate result{1};
  for (std::size_t i = 0; i < values.size(); ++i) {
    Univariate square = values[i];
    for (std::uint32_t rest = exponents[i]; rest != 0; rest /= 2, square = field_.multiply(square, square)) {
      if (rest % 2 == 1) result = field_.multiply(result, square);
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

ExtensionPoint::Terms ExtensionPoint::evaluated(const saturation::Polynomial& polynomial, Values& point) {
  const std::vector<Univariate>& values = point.values;
  Terms terms;
  for (std::size_t i = 0; i < polynomial.residues.size(); ++i) {
    context_.check_interrupt();
    const std::uint32_t* const term =
        &polynomial.exponents[i * polynomial.exponents.size() / polynomial.residues.size()];
    const std::vector<std::uint32_t> exponents(term + space_.ring.variables,
                                               term + space_.ring.variables + values.size());
    const auto [power, is_new] = point.powers.try_emplace(exponents);
    if (is_new) power->second = power_product(exponents, values);
    field_.add_multiple(terms[monomial_of(term, values.size())], polynomial.residues[i], power->second);
  }
  std::erase_if(terms, [](const auto& term) { return term.second.empty(); });
  return terms;
}

Ideal ExtensionPoint::specialised(const Ideal& ideal) {
  Ideal result;
  for (const saturation::Polynomial& generator : ideal.generators) {
    saturation::Polynomial& image = result.generators.emplace_back();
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
  return std::ranges::equal(basis, image,
                            [&](const saturation::Polynomial& element, const saturation::Polynomial& monic) {
                              const Terms found = evaluated(element, point_);
                              const auto lead = found.find(monomial_of(monic.exponents.data(), 1));
                              if (lead == found.end()) return false;
                              Terms wanted = evaluated(monic, generator_);
                              for (auto& term : wanted)
                                term.second = field_.multiply(term.second, lead->second);
                              return found == wanted;
                            });
}

}  // namespace saturation::core
