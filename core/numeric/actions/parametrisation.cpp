#include "numeric/actions/parametrisation.hpp"

namespace SATURATION_MODEL {
namespace {

/// The polynomial that has the first `count` terms of the sequence as its coefficients, from the top down.
Univariate reversed(const Univariate& sequence, std::size_t count) {
  return trimmed({sequence.rend() - static_cast<std::ptrdiff_t>(count), sequence.rend()});
}

/// The generating series of the sequence at infinity is this polynomial over the minimal one.
Univariate numerator(Algebra& algebra, const Univariate& sequence, const Univariate& minimal) {
  const std::size_t degree = minimal.size() - 1;
  const Univariate whole = product(algebra, reversed(sequence, degree), minimal);
  return {whole.begin() + static_cast<std::ptrdiff_t>(std::min(degree, whole.size())), whole.end()};
}

/// The denominators of the last two convergents of the sequence's generating series, by Euclid's algorithm.
/// The last is the minimal polynomial, and the one before inverts its numerator up to a constant.
std::pair<Univariate, Univariate> convergents(Algebra& algebra, const Univariate& sequence) {
  Univariate dividend(sequence.size() + 1);
  dividend.back() = 1;
  Univariate divisor = reversed(sequence, sequence.size());
  Univariate before;
  Univariate last{1};
  for (; 2 * divisor.size() > sequence.size(); std::swap(dividend, divisor), std::swap(before, last)) {
    Univariate factor = divide(algebra, dividend, divisor);
    for (Element& value : factor) value = algebra.field.negate(value);
    add_product(algebra, before, factor, last);
  }
  return {std::move(before), monic(algebra, last)};
}

}  // namespace

std::optional<Parametrisation> parametrise(Algebra& algebra, const std::vector<Univariate>& sequences,
                                           std::size_t degree, std::size_t coordinates) {
  const auto [before, minimal] = convergents(algebra, sequences.front());
  if (minimal.size() != degree + 1) return std::nullopt;
  const Univariate unit =
      remainder(algebra, product(algebra, before, numerator(algebra, sequences.front(), minimal)), minimal);
  if (unit.size() != 1) return std::nullopt;
  const Univariate inverse = quotient(algebra, before, unit);

  Parametrisation result{minimal, {}};
  if (sequences.size() > coordinates + 1) {
    Univariate common = minimal;
    for (std::size_t i = coordinates + 1; i < sequences.size(); ++i)
      common = gcd(algebra, std::move(common), numerator(algebra, sequences[i], minimal));
    result.eliminant = coprime_part(algebra, minimal, common);
  }
  const ModularMultiplier multiplier(algebra, inverse, result.eliminant);
  result.coordinates.resize(coordinates);
  for_each_polynomial(algebra, coordinates, degree, [&, &modulus = minimal](Algebra& own, std::size_t i) {
    result.coordinates[i] = multiplier(own, numerator(own, sequences[i + 1], modulus));
  });
  return result;
}

}  // namespace SATURATION_MODEL
