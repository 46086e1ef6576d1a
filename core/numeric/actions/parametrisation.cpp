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
  EuclideanRow before{Univariate(sequence.size() + 1), {}};
  before.front().back() = 1;
  EuclideanRow last{reversed(sequence, sequence.size()), {1}};
  euclid(algebra, before, last, sequence.size() / 2);
  return {std::move(before.back()), monic(algebra, last.back())};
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
