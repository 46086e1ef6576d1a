#include "ideals/residual/denominators.hpp"

#include <map>
#include "engine/products.hpp"
#include "groebner/f4.hpp"
#include "ideals/residual/cofactors.hpp"
#include "ideals/residual/fibres.hpp"

namespace saturation::core {

namespace {

/// The generators and the powers of the factors on a random plane.
class Plane {
 public:
  Plane(Engine& engine, const Ring& ring, const Polynomials& generators, const Polynomials& factors)
      : engine_(engine), ring_(ring.reordered(Weights(ring.variables(), 1))) {
    const Basis equations(ring_, random_plane(engine, ring_));
    generators_ = normal_forms(engine, ring_, equations, generators);
    for (const Polynomial& factor : normal_forms(engine, ring_, equations, factors))
      powers_.push_back({factor});
  }

  /// For each generator, whether it lies in the ideal of this power of one factor and of another factor.
  /// Nothing for factors that do not meet, such as x and 1 - x.
  const std::vector<bool>& members(Index factor, Exponent exponent, Index other) {
    if (exponent == 1 && factor < other) std::swap(factor, other);
    const auto [place, is_new] = known_.try_emplace({factor, exponent, other});
    if (!is_new) return place->second;
    Polynomials& powers = powers_[factor];
    while (powers.size() < exponent)
      powers.push_back(Multiplication(engine_, ring_, {}, powers.front())({powers.back()}).front());
    F4 f4(engine_, ring_);
    f4.add_generators({powers[exponent - 1], powers_[other].front()});
    f4.complete();
    if (is_unit_ideal(ring_, f4.basis().elements())) return place->second;
    for (const Polynomial& form : normal_forms(engine_, ring_, f4.basis(), generators_))
      place->second.push_back(form.is_zero());
    return place->second;
  }

 private:
  Engine& engine_;
  Ring ring_;
  Polynomials generators_;
  std::vector<Polynomials> powers_;
  std::map<std::array<Index, 3>, std::vector<bool>> known_;
};

/// Where a third factor passes through the zeros of two, their pair shows too high a power. So the least
/// counts.
Exponent power_in_denominator(Plane& plane, std::size_t generator, Index factor, Index factors, Degree most) {
  std::vector<Index> partners;
  for (Index other = 0; other < factors; ++other) {
    if (other != factor && !plane.members(factor, 1, other).empty() &&
        plane.members(factor, 1, other)[generator])
      partners.push_back(other);
  }
  if (partners.empty()) return 0;
  Exponent power = 1;
  const auto holds_next = [&](Index other) { return plane.members(factor, power + 1, other)[generator]; };
  while (power < most && std::ranges::all_of(partners, holds_next)) ++power;
  return power;
}

Ring ring_with_inverses(const Ring& ring, std::size_t count) {
  // Heavy inverses spare F4 many falls in degree, and leave a staircase that is nearer to that of their
  // elimination. A weight of 2 or 3 takes up to three times less work than 1, and from 4 on the work grows
  // again.
  constexpr Degree heaviness = 3;
  Weights weights = ring.weights();
  weights.resize(ring.variables() + count, heaviness * std::ranges::max(weights));
  Ordering ordering{{form_of(weights)}};
  for (Index variable = ring.variables(); variable-- > 0;) ordering.forms.push_back({{variable, -1}});
  for (Index variable = weights.size(); variable-- > ring.variables() + 1;)
    ordering.forms.push_back({{variable, -1}});
  return ring.reordered(std::move(ordering), std::move(weights));
}

/// A sum of fractions: a numerator for each factor of the denominator.
struct Fractions {
  std::vector<Index> factors;
  Polynomials numerators;
};

/// Finds the numerators as cofactors of the products of all powers but one.
class PartialFractions {
 public:
  PartialFractions(Engine& engine, const Ring& ring, const std::vector<Multiplication>& by,
                   const std::vector<Exponent>& powers, Degree bound) {
    Polynomials products;
    Polynomial all = without_leads(engine, ring, {constant_one(ring)}).front();
    for (Index factor = 0; factor < powers.size(); ++factor) {
      if (powers[factor] == 0) continue;
      factors_.push_back(factor);
      const Polynomial before = all;
      products.push_back(all);
      for (Exponent k = 0; k < powers[factor]; ++k) products = by[factor](products);
      all = std::exchange(products.back(), before);
    }
    cofactors_.emplace(engine, ring, products, bound, std::numeric_limits<double>::infinity());
  }

  std::optional<Fractions> of(const Polynomial& generator) {
    Fractions fractions{factors_, {}};
    for (const Polynomials& cofactor :
         cofactors_->of({generator})) {  // NOLINT(bugprone-unchecked-optional-access)
      if (cofactor.empty()) return std::nullopt;
      fractions.numerators.push_back(cofactor.front());
    }
    return fractions;
  }

 private:
  std::vector<Index> factors_;
  std::optional<Cofactors> cofactors_;
};

}  // namespace

Denominators guess_denominators(Engine& engine, const Ring& ring, const Polynomials& generators,
                                const Polynomials& factors) {
  assert_that("the ring is plain", [&] { return !ring.is_module() && !ring.is_extended(); });
  const Engine::Aside aside(engine);
  Plane plane(engine, ring, generators, factors);
  const std::vector<Degree> own = degrees(ring, generators);
  Denominators denominators(generators.size());
  for (std::size_t i = 0; i < generators.size(); ++i) {
    for (Index factor = 0; factor < factors.size(); ++factor)
      denominators[i].push_back(power_in_denominator(plane, i, factor, factors.size(), own[i]));
  }
  return denominators;
}

WithInverses with_inverses(Engine& engine, const Ring& ring, const Polynomials& generators,
                           const Polynomials& factors, const Denominators& denominators) {
  std::vector<Multiplication> by;
  for (const Polynomial& factor : factors) by.emplace_back(engine, ring, Polynomials{}, factor);
  const std::vector<Degree> factor_degrees = degrees(ring, factors);
  const std::vector<Degree> own = degrees(ring, generators);
  std::map<std::vector<Exponent>, PartialFractions> known;
  std::vector<std::optional<Fractions>> sums(generators.size());
  WithInverses result{ring, {}, {}};
  for (std::size_t i = 0; i < generators.size(); ++i) {
    const std::vector<Exponent>& powers = denominators[i];
    Degree whole = 0;
    Degree largest = 0;
    for (std::size_t j = 0; j < factors.size(); ++j) {
      whole += powers[j] * factor_degrees[j];
      largest = std::max(largest, powers[j] * factor_degrees[j]);
    }
    if (whole == largest || whole - largest > own[i] ||
        factors.size() - std::ranges::count(powers, 0) > DirectSum::most_copies)
      continue;
    sums[i] = known.try_emplace(powers, engine, ring, by, powers, std::ranges::max(own))
                  .first->second.of(generators[i]);
    if (!sums[i]) continue;
    Degree lower = 0;
    for (std::size_t k = 0; k < sums[i]->factors.size(); ++k)
      lower = std::max(lower, degree(ring, sums[i]->numerators[k]) + powers[sums[i]->factors[k]]);
    if (lower >= own[i]) {
      sums[i].reset();
      continue;
    }
    result.degree = std::max(result.degree, lower);
    result.former_degree = std::max(result.former_degree, own[i]);
    for (const Index factor : sums[i]->factors) {
      if (std::ranges::count(result.inverted, factor) == 0) result.inverted.push_back(factor);
    }
  }
  if (result.inverted.empty()) return result;

  const Ring& extended = result.ring = ring_with_inverses(ring, result.inverted.size());
  const auto inverse = [&](Index factor, Exponent power) {
    return extended.power(
        ring.variables() + (std::ranges::find(result.inverted, factor) - result.inverted.begin()), power);
  };
  // A multiplication is by a constant multiple of its factor, and that multiple is what is inverted.
  for (const Index factor : result.inverted) {
    const Polynomials negative =
        transfer(ring, extended, {negated(engine, ring, by[factor]({constant_one(ring)}).front())});
    result.generators.push_back(
        with_lead(multiplied(extended, negative, inverse(factor, 1).data()).front(), extended.one().data()));
  }
  for (std::size_t i = 0; i < generators.size(); ++i) {
    Polynomials terms = transfer(ring, extended, sums[i] ? sums[i]->numerators : Polynomials{generators[i]});
    for (std::size_t k = 0; sums[i] && k < terms.size(); ++k) {
      const Index factor = sums[i]->factors[k];
      terms[k] = multiplied(extended, {terms[k]}, inverse(factor, denominators[i][factor]).data()).front();
    }
    result.generators.push_back(sum_of(engine, extended, terms));
  }
  return result;
}

}  // namespace saturation::core
