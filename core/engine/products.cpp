#include "engine/products.hpp"

#include "engine/generators.hpp"

namespace saturation::core {
namespace {

Polynomials product_reducers(const Ring& ring, const Ring& extended, const Polynomials& basis,
                             const Polynomial& factor) {
  assert_that("a factor has no lead", [&] { return !factor.has_lead(); });
  Polynomials polynomials = transfer(ring, extended, basis);
  if (!is_term(factor)) {
    polynomials.push_back(
        with_lead(transfer(ring, extended, {factor}).front(), extended.power(ring.variables()).data()));
  }
  return polynomials;
}

/// Few polynomials that a linear map annihilates only if it annihilates all, but for the chance that a trial
/// allows.
Polynomials compressed(Engine& engine, const Ring& ring, Polynomials polynomials,
                       std::size_t few = lane_step) {
  std::erase_if(polynomials, [](const Polynomial& polynomial) { return polynomial.is_zero(); });
  if (polynomials.size() <= few) return polynomials;
  const unsigned trials = engine.context.proof() ? polynomials.size() : engine.trials();
  const auto is_short = [](const Polynomial& polynomial) { return polynomial.block->support.size() <= 2; };
  if (polynomials.size() <= trials || std::ranges::all_of(polynomials, is_short))
    return span_of(engine, ring, polynomials);
  Reduction reduction(engine, ring);
  reduction.append_each(polynomials);
  polynomials = reduction.combinations(trials);
  std::erase_if(polynomials, [](const Polynomial& polynomial) { return polynomial.is_zero(); });
  return polynomials;
}

/// The normal forms of the products with those of `by` that are terms, from one matrix.
Polynomials products_with_terms(Engine& engine, const Ring& ring, const Basis& basis,
                                const Polynomials& polynomials, const Polynomials& by) {
  Reduction reduction(engine, ring, basis);
  for (const Polynomial& factor : by) {
    if (!is_term(factor)) continue;
    reduction.append_each(polynomials, factor.block->support[0]);
  }
  return reduction.normal_forms();
}

}  // namespace

Polynomial sum_of(Engine& engine, const Ring& ring, const Polynomials& polynomials) {
  Reduction reduction(engine, ring);
  reduction.append_zero();
  for (const Polynomial& polynomial : polynomials) reduction.add(polynomial);
  return reduction.normal_forms().front();
}

Polynomial negated(Engine& engine, const Ring& ring, const Polynomial& polynomial) {
  const Ring extended = ring.with_eliminated({0});
  const std::vector<Word> z = extended.power(ring.variables());
  const Basis reducer(extended, {with_lead(transfer(ring, extended, {polynomial}).front(), z.data())});
  return transfer(extended, ring,
                  normal_forms(engine, extended, reducer, {from_monomial(extended, z.data())}))
      .front();
}

Multiplication::Multiplication(Engine& engine, const Ring& ring, const Polynomials& basis,
                               const Polynomial& factor)
    : engine_(engine),
      ring_(ring),
      extended_(is_term(factor) ? ring : ring.with_eliminated({0})),
      multiplier_(is_term(factor) ? ring.lcm(factor.block->support) : extended_.power(ring.variables())),
      reducers_(extended_, product_reducers(ring, extended_, basis, factor)) {}

Polynomials Multiplication::operator()(const Polynomials& polynomials) const {
  const Polynomials factors = transfer(ring_, extended_, polynomials);
  Reduction reduction(engine_, extended_, reducers_);
  reduction.append_each(factors, multiplier_.data());
  const Polynomials products = reduction.normal_forms();
  return ring_.words() == extended_.words() ? products : transfer(extended_, ring_, products);
}

bool products_reduce_to_zero(Engine& engine, const Ring& ring, const Polynomials& basis,
                             const Polynomials& polynomials, const Polynomials& by) {
  const Engine::Aside aside(engine);
  const Polynomials left = compressed(engine, ring, polynomials);
  // Each factor takes a matrix of its own, while polynomials share one.
  const Polynomials factors = without_leads(engine, ring, compressed(engine, ring, by, 1));
  return std::ranges::all_of(factors, [&](const Polynomial& factor) {
    return std::ranges::all_of(Multiplication(engine, ring, basis, factor)(left), &Polynomial::is_zero);
  });
}

std::optional<std::uint64_t> annihilating_power_within(Engine& engine, const Ring& ring,
                                                       const Polynomials& basis, const Polynomials& larger,
                                                       const Polynomials& by, double budget) {
  const Engine::Aside aside(engine);
  const double limit = engine.context.work() + budget;
  const Basis reducers(ring, basis);
  Polynomials left = normal_forms(engine, ring, reducers, compressed(engine, ring, larger));
  std::vector<Multiplication> multiplications;
  for (const Polynomial& generator : by) {
    if (!is_term(generator)) multiplications.emplace_back(engine, ring, basis, generator);
  }
  for (std::uint64_t power = 0; engine.context.work() <= limit; ++power) {
    left = compressed(engine, ring, left);
    if (left.empty()) return power;
    Polynomials products = multiplications.size() < by.size()
                               ? products_with_terms(engine, ring, reducers, left, by)
                               : Polynomials{};
    for (const Multiplication& multiply : multiplications)
      products = concatenated(std::move(products), multiply(left));
    left = std::move(products);
  }
  return std::nullopt;
}

std::uint64_t annihilating_power(Engine& engine, const Ring& ring, const Polynomials& basis,
                                 const Polynomials& larger, const Polynomials& by) {
  return *annihilating_power_within(engine, ring, basis, larger, by, std::numeric_limits<double>::infinity());
}

}  // namespace saturation::core
