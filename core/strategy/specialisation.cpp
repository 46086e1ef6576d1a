#include "strategy/specialisation.hpp"

#include "monomials/monomial_table.hpp"

namespace saturation::core {
namespace {

Ring without_last_variable(const Ring& ring) {
  const std::size_t last = ring.variables() - 1;
  Ordering ordering = ring.ordering();
  for (Ordering::Form& form : ordering.forms)
    std::erase_if(form, [&](Ordering::Weight weight) { return weight.variable == last; });
  std::erase(ordering.forms, Ordering::Form{});
  Weights weights = degree_weights(ordering, last).value_or(Weights(last, 1));
  return {ring.bits(), std::move(ordering), std::move(weights), ring.rank()};
}

Question without_last_parameter(const Question& question, Operation operation, std::uint32_t prime) {
  const Index parameters = question.structure.parameters - 1;
  return {operation,
          prime,
          without_last_variable(question.ring),
          {},
          {},
          false,
          question.method,
          question.radical,
          {question.structure.rank, parameters, 0, parameters > 0, question.structure.groups},
          parameters > 0};
}

}  // namespace

Specialisation::Specialisation(Engine& engine, const Plan& outer, const Polynomials& inputs,
                               Operation operation)
    : engine_(engine), question_(without_last_parameter(outer.question, operation, engine.prime())) {
  ExactPolynomials polynomials;
  for (const Polynomial& input : inputs) {
    const MonomialList& support = input.block->support;
    engine.context.charge(Cost::monomial, 10 + 2 * support.size());
    polynomials.push_back(support_of(outer.work, support));
    for (std::size_t j = 0; j < support.size(); ++j) terms_.push_back(input.residue(j));
  }
  question_.ideal = {polynomials.data() + outer.ideal.begin, polynomials.data() + outer.ideal.end};
  question_.by = {polynomials.data() + outer.by.begin, polynomials.data() + outer.by.end};
  plan_.emplace(engine.context, question_, outer, std::move(polynomials));
}

/// Extends the substitution by these terms. A plan reads the monomials alone, so the coefficients are all 1.
ExactPolynomial Specialisation::support_of(const Ring& outer, const MonomialList& terms) {
  const Ring& ring = question_.ring;
  MonomialTable monomials(ring.words());
  std::vector<Index> numbers;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    std::vector<Word> monomial = ring.one();
    ring.repack(outer, terms[i], monomial.data());
    numbers.push_back(monomials.insert(monomial.data()));
    substitution_.exponents.push_back(outer.exponent(terms[i], ring.variables()));
  }
  const std::vector<Index> order = ring.descending(monomials.monomials());
  std::vector<Index> places(order.size());
  for (const Index number : order) places[number] = places_++;
  for (const Index number : numbers) substitution_.places.push_back(places[number]);
  return {select(monomials.monomials(), order), std::vector<Residue>(order.size(), 1), {}};
}

SamplePoint Specialisation::draw() const {
  // Even if three quarters of the field are roots, all of these fail with a chance of a hundred millionth.
  constexpr unsigned most_draws = 64;
  for (unsigned i = 0; i < most_draws; ++i) {
    SamplePoint point = random_point(algebra_of(engine_), substitution_, terms_, places_);
    if (std::ranges::count(point.inputs, 0) == 0) return point;
  }
  throw unlucky_points();
}

Polynomials Specialisation::load(Engine& engine, const SamplePoint& point) const {
  Polynomials elements;
  const Residue* values = point.inputs.data();
  for (const ExactPolynomial& input : plan().inputs) {
    elements.push_back(engine.input(input.support, {values, input.size()}));
    values += input.size();
  }
  return elements;
}

Error unlucky_points() {
  return {
      Error::Kind::limit,
      "the field has too few values for the parameters; use a larger characteristic, or make them variables"};
}

}  // namespace saturation::core
