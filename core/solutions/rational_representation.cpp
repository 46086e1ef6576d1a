#include "solutions/rational_representation.hpp"

#include <map>
#include <numeric>
#include "solutions/roots.hpp"

namespace saturation::core {

namespace {

/// The terms from `first` on, which are powers of the last of so many variables.
IntegerPolynomial in_last_variable(const saturation::Polynomial& polynomial, std::size_t variables,
                                   std::size_t first = 0) {
  IntegerPolynomial result;
  for (std::size_t i = first; i < polynomial.integers.size(); ++i)
    fmpz_poly_set_coeff_fmpz(result, polynomial.exponents[(i + 1) * variables - 1],
                             Integer(polynomial.integers[i]).get());
  return result;
}

saturation::Polynomial written_in(const IntegerPolynomial& polynomial, std::size_t variables) {
  saturation::Polynomial result;
  for (slong i = polynomial->length; i-- > 0;) {
    if (fmpz_is_zero(polynomial->coeffs + i) != 0) continue;
    result.integers.push_back(coefficient(polynomial, i));
    result.exponents.resize(result.integers.size() * variables);
    result.exponents.back() = i;
  }
  return result;
}

void scale(IntegerPolynomial& polynomial, const mpz_class& factor) {
  fmpz_poly_scalar_mul_fmpz(polynomial, polynomial, Integer(factor).get());
}

struct Term {
  const std::uint32_t* exponents;
  const mpz_class* value;
};

/// The terms in the variables from this one on, made homogeneous of this degree, at the numerators and the
/// denominator.
IntegerPolynomial substituted(Context& context, const RationalRepresentation& points,
                              const std::vector<Term>& terms, std::size_t variable, std::uint64_t degree) {
  IntegerPolynomial sum;
  if (variable == points.numerators.size()) {
    mpz_class constant;
    for (const Term& term : terms) constant += *term.value;
    fmpz_poly_pow(sum, points.denominator, degree);
    scale(sum, constant);
    return sum;
  }
  std::map<std::uint32_t, std::vector<Term>> groups;
  for (const Term& term : terms) groups[term.exponents[variable]].push_back(term);
  for (std::uint32_t power = groups.empty() ? 0 : groups.rbegin()->first + 1; power-- > 0;) {
    context.check_interrupt();
    fmpz_poly_mul(sum, sum, points.numerators[variable]);
    if (groups.contains(power))
      fmpz_poly_add(sum, sum, substituted(context, points, groups[power], variable + 1, degree - power));
  }
  return sum;
}

IntegerPolynomial substituted(Context& context, const RationalRepresentation& points,
                              const saturation::Polynomial& polynomial) {
  const std::size_t variables = points.numerators.size();
  std::vector<Term> terms;
  std::uint64_t degree = 0;
  for (std::size_t i = 0; i < polynomial.integers.size(); ++i) {
    const Term& term =
        terms.emplace_back(Term{&polynomial.exponents[i * variables], &polynomial.integers[i]});
    degree = std::max(degree, std::accumulate(term.exponents, term.exponents + variables, std::uint64_t{0}));
  }
  const double bytes =
      static_cast<double>(degree * degree) *
      static_cast<double>(points.eliminant->length * (std::abs(fmpz_poly_max_bits(points.denominator)) + 64));
  require_memory(static_cast<std::size_t>(std::min(bytes, 1e18)));
  return substituted(context, points, terms, 0, degree);
}

}  // namespace

// With the eliminant f = c f0 for a monic f0, an element d x + G stands for x = -G / (d f0') = -c G / (d f').
RationalRepresentation::RationalRepresentation(std::vector<std::int64_t> linear, const GroebnerBasis& lifted)
    : form(std::move(linear)), numerators(form.size()) {
  const std::size_t variables = form.size() + (is_last_variable(form) ? 0 : 1);
  eliminant = in_last_variable(lifted.front(), variables);
  fmpz_poly_derivative(denominator, eliminant);
  if (eliminant->length == 1) {
    fmpz_poly_one(denominator);
    return;
  }
  const mpz_class& lead = lifted.front().integers.front();
  mpz_class common = 1;
  for (std::size_t i = 1; i < lifted.size(); ++i)
    common = lcm(common, lifted[i].integers.front() / gcd(lifted[i].integers.front(), lead));
  scale(denominator, common);
  for (std::size_t i = 1; i < lifted.size(); ++i)
    scale(numerators[variables - 1 - i] = in_last_variable(lifted[i], variables, 1),
          -common * lead / lifted[i].integers.front());
  if (variables > form.size()) return;
  fmpz_poly_shift_left(numerators.back(), denominator, 1);
  fmpz_poly_scalar_submul_fmpz(numerators.back(), eliminant,
                               Integer(mpz_class(common * (eliminant->length - 1))).get());
}

RationalRepresentation::RationalRepresentation(const Representation& written)
    : form(written.numerators.size()),
      eliminant(in_last_variable(written.eliminant, form.size())),
      denominator(in_last_variable(written.denominator, form.size())) {
  for (std::size_t i = 0; i < written.form.exponents.size(); ++i) {
    if (written.form.exponents[i] != 0)
      form[i % form.size()] = written.form.integers[i / form.size()].get_si();
  }
  for (const saturation::Polynomial& numerator : written.numerators)
    numerators.push_back(in_last_variable(numerator, form.size()));
}

Representation RationalRepresentation::written() const {
  Representation result{{}, written_in(eliminant, form.size()), written_in(denominator, form.size()), {}};
  for (std::size_t i = 0; i < form.size(); ++i) {
    result.numerators.push_back(written_in(numerators[i], form.size()));
    if (form[i] == 0) continue;
    result.form.integers.emplace_back(form[i]);
    for (std::size_t j = 0; j < form.size(); ++j) result.form.exponents.push_back(i == j ? 1 : 0);
  }
  return result;
}

bool RationalRepresentation::solves(Context& context, const Ideal& ideal, const Ideal& by) const {
  IntegerPolynomial scratch;
  const auto vanishes = [&](const IntegerPolynomial& value) {
    return fmpz_poly_divides(scratch, value, eliminant) != 0;
  };
  IntegerPolynomial difference;
  fmpz_poly_shift_left(difference, denominator, 1);
  fmpz_poly_sub(difference, difference, substituted(context, *this, written().form));
  fmpz_poly_gcd(scratch, eliminant, denominator);
  if (scratch->length > 1 || !vanishes(difference)) return false;
  IntegerPolynomial common = eliminant;
  for (const saturation::Polynomial& generator : by.generators) {
    if (common->length > 1) fmpz_poly_gcd(common, common, substituted(context, *this, generator));
  }
  return common->length == 1 &&
         std::ranges::all_of(ideal.generators, [&](const saturation::Polynomial& generator) {
           return vanishes(substituted(context, *this, generator));
         });
}

std::vector<Point> RationalRepresentation::rational_points(Context& context) const {
  std::vector<Point> points;
  for (const mpq_class& root : rational_roots(context, eliminant)) {
    const auto value_of = [&](const IntegerPolynomial& polynomial) {
      context.check_interrupt();
      Integer top;
      Integer bottom;
      _fmpz_poly_evaluate_fmpq(top.get(), bottom.get(), polynomial->coeffs, polynomial->length,
                               Integer(root.get_num()).get(), Integer(root.get_den()).get());
      mpq_class value(top.to_mpz(), bottom.to_mpz());
      value.canonicalize();
      return value;
    };
    const mpq_class below = value_of(denominator);
    Point& point = points.emplace_back();
    for (const IntegerPolynomial& numerator : numerators) point.push_back({value_of(numerator) / below});
  }
  return points;
}

}  // namespace saturation::core
