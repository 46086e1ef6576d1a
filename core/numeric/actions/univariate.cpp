#include "numeric/actions/univariate.hpp"

#include <array>

#include "numeric/linear/reduced_rows.hpp"

namespace SATURATION_MODEL {
namespace {

/// Up to this length, schoolbook steps on single coefficients cost less than setting up matrix products.
constexpr std::size_t short_length = 32;

/// From this length on, a quarter of the products is worth more than Karatsuba's additions.
constexpr std::size_t karatsuba_length = 512;

Univariate negated(const Field& field, Univariate polynomial) {
  for (Element& value : polynomial) value = field.negate(value);
  return polynomial;
}

Univariate truncated(Univariate polynomial, std::size_t length) {
  polynomial.resize(std::min(polynomial.size(), length));
  return trimmed(std::move(polynomial));
}

/// Adds the term times x^shift, and may leave leading zeros.
void add_shifted(const Field field, Univariate& sum, std::span<const Element> term, std::size_t shift) {
  sum.resize(std::max(sum.size(), shift + term.size()));
  Element* const first = sum.data() + shift;
  for (std::size_t i = 0; i < term.size(); ++i) first[i] = field.add(first[i], term[i]);
}

/// Karatsuba's step. If the shorter factor has no upper half, two products are enough.
void add_by_halves(Algebra& algebra, Univariate& sum, const Univariate& shorter, const Univariate& longer) {
  const Field& field = algebra.field;
  const std::size_t half = divide_up(longer.size(), 2);
  const auto upper = [&](const Univariate& polynomial) {
    return Univariate(polynomial.begin() + static_cast<std::ptrdiff_t>(std::min(half, polynomial.size())),
                      polynomial.end());
  };
  const auto folded = [&](const Univariate& polynomial) {
    Univariate both = truncated(polynomial, half);
    add_shifted(field, both, upper(polynomial), 0);
    return trimmed(std::move(both));
  };
  const Univariate low = product(algebra, truncated(shorter, half), truncated(longer, half));
  const Univariate high = product(algebra, upper(shorter), upper(longer));
  Univariate middle = low;
  add_shifted(field, middle, high, 0);
  middle = negated(field, std::move(middle));
  add_product(algebra, middle, folded(shorter), folded(longer));
  add_shifted(field, sum, low, 0);
  add_shifted(field, sum, middle, half);
  add_shifted(field, sum, high, 2 * half);
  sum = trimmed(std::move(sum));
}

/// The highest `length` coefficients, as a power series in 1 / x.
Univariate series_at_infinity(const Univariate& polynomial, std::size_t length) {
  return trimmed({polynomial.rbegin(),
                  polynomial.rbegin() + static_cast<std::ptrdiff_t>(std::min(polynomial.size(), length))});
}

/// Newton's iteration for the first `length` terms of 1 / series.
Univariate inverse_series(Algebra& algebra, const Univariate& series, std::size_t length) {
  if (length == 1) return {algebra.field.inverse(series.front())};
  Univariate inverse = inverse_series(algebra, series, divide_up(length, 2));
  Univariate error{1};
  add_product(algebra, error, negated(algebra.field, inverse), truncated(series, length));
  add_product(algebra, inverse, Univariate(inverse), truncated(std::move(error), length));
  return truncated(std::move(inverse), length);
}

Univariate short_quotient(const Field& field, const Univariate& dividend, const Univariate& divisor) {
  Univariate result(dividend.begin() + static_cast<std::ptrdiff_t>(divisor.size() - 1), dividend.end());
  const Element scale = field.inverse(divisor.back());
  for (std::size_t i = result.size(); i-- > 0;) {
    result[i] = field.multiply(result[i], scale);
    for (std::size_t j = 1; j <= i && j < divisor.size(); ++j)
      result[i - j] = field.reduce(field.add_product(Accumulator{result[i - j]}, field.negate(result[i]),
                                                     divisor[divisor.size() - 1 - j]));
  }
  return result;
}

}  // namespace

Univariate trimmed(Univariate polynomial) {
  while (!polynomial.empty() && polynomial.back() == 0) polynomial.pop_back();
  return polynomial;
}

Univariate monic(Algebra& algebra, const Univariate& polynomial) {
  if (polynomial.empty()) return {};
  return product(algebra, {algebra.field.inverse(polynomial.back())}, polynomial);
}

Element value_at(const Field& field, std::span<const Element> polynomial, Element point) {
  Element value = 0;
  for (std::size_t i = polynomial.size(); i-- > 0;)
    value = field.reduce(field.add_product(Accumulator{polynomial[i]}, value, point));
  return value;
}

// The shorter factor is cut into pieces, which are the rows of a matrix. That times the shifts of the longer
// factor gives the products of all pieces at once.
void add_product(Algebra& algebra, Univariate& sum, const Univariate& left, const Univariate& right) {
  constexpr std::size_t rows_of_a_tile = 12;
  if (left.size() > right.size()) return add_product(algebra, sum, right, left);
  if (left.empty()) return;
  if (left.size() >= karatsuba_length) return add_by_halves(algebra, sum, left, right);
  const std::size_t height = left.size() <= short_length ? 1 : rows_of_a_tile;
  const std::size_t depth = divide_up(left.size(), height);
  const std::size_t width = right.size() + depth - 1;
  Univariate pieces = left;
  pieces.resize(height * depth);
  Univariate padded(width + depth - 1);
  std::ranges::copy(right, &padded[depth - 1]);
  std::vector<const Element*> shifts(depth);
  for (std::size_t k = 0; k < depth; ++k) shifts[k] = &padded[depth - 1 - k];
  std::vector<const Element*> rows(height);
  for (std::size_t i = 0; i < height; ++i) rows[i] = &pieces[i * depth];

  sum.resize(std::max(sum.size(), (height - 1) * depth + width));
  ReducedRows parts = zero_rows(height - 1, width);
  parts.dense.insert(parts.dense.begin(), sum.data());
  algebra.add_product({parts.dense.data(), rows.data(), shifts.data(), height, depth, 0, width});
  for (std::size_t i = 1; i < height; ++i)
    add_shifted(algebra.field, sum, {parts.dense[i], width}, i * depth);
  sum = trimmed(std::move(sum));
}

Univariate product(Algebra& algebra, const Univariate& left, const Univariate& right) {
  Univariate result;
  add_product(algebra, result, left, right);
  return result;
}

Univariate quotient(Algebra& algebra, Univariate dividend, const Univariate& divisor) {
  if (dividend.size() < divisor.size()) return {};
  const std::size_t length = dividend.size() - divisor.size() + 1;
  if (std::min(length, divisor.size()) <= short_length)
    return short_quotient(algebra.field, dividend, divisor);
  dividend = product(algebra, series_at_infinity(dividend, length),
                     inverse_series(algebra, series_at_infinity(divisor, length), length));
  dividend.resize(length);
  std::ranges::reverse(dividend);
  return dividend;
}

Univariate divide(Algebra& algebra, Univariate& dividend, const Univariate& divisor) {
  assert_that("a divisor has a leading coefficient", [&] { return !divisor.empty() && divisor.back() != 0; });
  Univariate result = quotient(algebra, dividend, divisor);
  add_product(algebra, dividend, negated(algebra.field, result), divisor);
  return result;
}

Univariate remainder(Algebra& algebra, Univariate dividend, const Univariate& divisor) {
  divide(algebra, dividend, divisor);
  return dividend;
}

Univariate derivative(const Field& field, const Univariate& polynomial) {
  Univariate result;
  for (std::size_t i = 1; i < polynomial.size(); ++i)
    result.push_back(field.multiply(field.from(i), polynomial[i]));
  return trimmed(std::move(result));
}

void for_each_polynomial(Algebra& algebra, std::size_t count, std::size_t length,
                         const std::function<void(Algebra&, std::size_t)>& job) {
  constexpr std::size_t least_length = 100;  // A few products then take some ten microseconds.
  Context& context = algebra.context;
  if (count < 2 || length < least_length || !context.pool().can_help()) {
    for (std::size_t index = 0; index < count; ++index) job(algebra, index);
    return;
  }
  // Rivals have their turns between the waves.
  for (std::size_t first = 0, wave = 4UL * context.threads(); first < count; first += wave) {
    context.charged_ranges(std::min(wave, count - first), 1,
                           [&](Context& own, std::size_t begin, std::size_t end) {
                             Algebra alone(own, algebra.kernels, algebra.field);
                             for (std::size_t index = begin; index < end; ++index) job(alone, first + index);
                           });
  }
}

ModularMultiplier::ModularMultiplier(Algebra& algebra, Univariate factor, Univariate modulus)
    : modulus_(std::move(modulus)),
      factor_(remainder(algebra, std::move(factor), modulus_)),
      scaled_(modulus_.size() - 1) {
  scaled_.insert(scaled_.end(), factor_.begin(), factor_.end());
  scaled_ = negated(algebra.field, quotient(algebra, trimmed(std::move(scaled_)), modulus_));
}

Univariate ModularMultiplier::operator()(Algebra& algebra, Univariate polynomial) const {
  polynomial = remainder(algebra, std::move(polynomial), modulus_);
  Univariate multiple = product(algebra, polynomial, scaled_);
  multiple.erase(multiple.begin(), multiple.begin() + static_cast<std::ptrdiff_t>(
                                                          std::min(multiple.size(), modulus_.size() - 1)));
  Univariate result = product(algebra, polynomial, factor_);
  add_product(algebra, result, multiple, modulus_);
  return result;
}

// Quotients whose degrees add up to at most k depend only on the highest 2 k + 1 coefficients (Lehmer). Their
// steps then act on the whole rows as one matrix, by deep products that threads can share.
void euclid(Algebra& algebra, EuclideanRow& dividend, EuclideanRow& divisor, std::size_t length) {
  constexpr std::size_t least_steps = 64;  // Fewer make products that are no faster than single steps.
  constexpr std::size_t part = 8;          // The steps then work on a quarter of the coefficients.
  const std::size_t width = dividend.size();
  while (divisor.front().size() > length) {
    const std::size_t size = dividend.front().size();
    const std::size_t steps = size > divisor.front().size() ? std::min(size - 1 - length, size / part) : 0;
    if (steps < least_steps || divisor.front().size() + steps < size) {
      const Univariate factor = negated(algebra.field, quotient(algebra, dividend.front(), divisor.front()));
      for (std::size_t i = 0; i < width; ++i) add_product(algebra, dividend[i], factor, divisor[i]);
      std::swap(dividend, divisor);
      continue;
    }
    const auto top = [shift = static_cast<std::ptrdiff_t>(size - 1 - 2 * steps)](const EuclideanRow& row) {
      return Univariate(row.front().begin() + shift, row.front().end());
    };
    std::array<EuclideanRow, 2> matrix{{{top(dividend), {1}, {}}, {top(divisor), {}, {1}}}};
    euclid(algebra, matrix[0], matrix[1], steps);
    std::array rows{EuclideanRow(width), EuclideanRow(width)};
    for_each_polynomial(algebra, 2 * width, size, [&](Algebra& own, std::size_t job) {
      const std::size_t row = job % 2;
      const std::size_t column = job / 2;
      add_product(own, rows[row][column], matrix[row][1], dividend[column]);
      add_product(own, rows[row][column], matrix[row][2], divisor[column]);
    });
    dividend = std::move(rows[0]);
    divisor = std::move(rows[1]);
  }
}

Univariate gcd(Algebra& algebra, Univariate left, Univariate right) {
  EuclideanRow dividend{std::move(left)};
  EuclideanRow divisor{std::move(right)};
  euclid(algebra, dividend, divisor, 0);
  return monic(algebra, dividend.front());
}

Univariate coprime_part(Algebra& algebra, Univariate polynomial, const Univariate& other) {
  // Squaring removes a factor of high multiplicity in few rounds.
  for (Univariate common = gcd(algebra, polynomial, other); common.size() > 1;
       common = gcd(algebra, product(algebra, common, common), polynomial)) {
    polynomial = quotient(algebra, std::move(polynomial), common);
  }
  return polynomial;
}

// Dividing by the gcd with the derivative leaves the factors whose multiplicity is prime to p. The others
// form a p-th power, whose root has the same coefficients.
Univariate squarefree_part(Algebra& algebra, Univariate polynomial) {
  const Field& field = algebra.field;
  Univariate result{1};
  while (polynomial.size() > 1) {
    const Univariate repeated = gcd(algebra, polynomial, derivative(field, polynomial));
    const Univariate simple = quotient(algebra, std::move(polynomial), repeated);
    result = product(algebra, result, simple);
    const Univariate power = coprime_part(algebra, repeated, simple);
    polynomial = Univariate(divide_up(power.size(), field.capped_prime()));
    for (std::size_t i = 0; i < polynomial.size(); ++i) polynomial[i] = power[i * field.capped_prime()];
  }
  return monic(algebra, result);
}

}  // namespace SATURATION_MODEL
