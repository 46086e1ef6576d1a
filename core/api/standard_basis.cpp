#include "api/standard_basis.hpp"

#include <map>
#include <numeric>

#include "api/conversion.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {

std::uint64_t OrderedTerms::degree(Term term) const {
  return std::accumulate(term.begin(), term.begin() + static_cast<std::ptrdiff_t>(variables),
                         std::uint64_t{0});
}

OrderedTerms::Key OrderedTerms::key(Term term) const {
  Key values;
  for (const Ordering::Form& form : space.ring.ordering.forms) {
    values.push_back(0);
    for (const auto [variable, weight] : form) values.back() += weight * term[variable];
  }
  const std::int64_t sign = space.is_first_component_largest ? -1 : 1;
  values.insert(
      values.begin() + static_cast<std::ptrdiff_t>(std::min(space.forms_before_component, values.size())),
      sign * component(term));
  return values;
}

std::vector<OrderedTerms::Key> OrderedTerms::leads(const GroebnerBasis& basis) const {
  std::vector<Key> keys;
  keys.reserve(basis.size());
  for (const saturation::Polynomial& element : basis) keys.push_back(key(term(element, 0)));
  return keys;
}

GroebnerBasis OrderedTerms::minimal(Context& context, GroebnerBasis basis) const {
  const Monomials monomials(variables + 2, 32);
  MonomialList leads = monomials.list(basis.size());
  for (std::size_t i = 0; i < basis.size(); ++i) {
    for (std::size_t variable = 0; variable < variables; ++variable)
      monomials.set(leads[i], variable, basis[i].exponents[variable]);
    monomials.set_component(leads[i], variables, component(term(basis[i], 0)), space.rank + 1);
  }
  std::map<Key, Index> order;
  for (const Index i : minimal_generators(context, monomials, leads)) order[key(term(basis[i], 0))] = i;
  GroebnerBasis result;
  for (const auto& [lead, i] : order) result.push_back(std::move(basis[i]));
  return result;
}

void OrderedTerms::simplify_unit(Ideal& ideal) const {
  const std::vector<std::uint32_t> one(width);
  const auto is_unit = [&](const saturation::Polynomial& generator) {
    mpz_class constant = 0;
    for (std::size_t i = 0; i < count_terms(generator); ++i) {
      if (std::ranges::equal(term(generator, i), one)) {
        constant += coefficient_of(generator, i);
      } else if (key(term(generator, i)) >= key(one)) {
        return false;
      }
    }
    return mpz_divisible_p(constant.get_mpz_t(), characteristic_of(space.ring).get_mpz_t()) == 0;
  };
  if (space.rank > 0 || std::ranges::none_of(ideal.generators, is_unit)) return;
  ideal = {{{one, {}, {}}}};
  append_coefficient(space.ring, ideal.generators.front(), 1);
}

// Homogenised, the terms of a polynomial compare by degree first as they do locally.
GroebnerBasis standard_basis(Context& context, const general::Space& space, Ideal ideal,
                             const Options& options, Referee* referee) {
  const OrderedTerms terms(space);
  general::Space above = space;
  const Ordering::Form degree = form_of(Weights(++above.ring.variables, 1));
  above.ring.ordering.forms.insert(above.ring.ordering.forms.begin(), degree);
  above.forms_before_component = std::min(space.forms_before_component, space.ring.ordering.forms.size()) + 1;
  for (saturation::Polynomial& generator : ideal.generators) {
    context.check_interrupt();
    std::uint64_t top = 0;
    for (std::size_t i = 0; i < count_terms(generator); ++i)
      top = std::max(top, terms.degree(terms.term(generator, i)));
    std::vector<std::uint32_t> exponents;
    for (std::size_t i = 0; i < count_terms(generator); ++i) {
      const OrderedTerms::Term term = terms.term(generator, i);
      exponents.insert(exponents.end(), term.begin(), term.end());
      exponents.insert(exponents.end() - static_cast<std::ptrdiff_t>(terms.width - terms.variables),
                       std::min<std::uint64_t>(top - terms.degree(term), UINT32_MAX));
    }
    generator.exponents = std::move(exponents);
  }
  GroebnerBasis basis =
      answer_in_space(Operation::basis, above, {std::move(ideal.generators)}, {}, options, {}, referee).basis;
  for (saturation::Polynomial& element : basis) {
    std::size_t place = 0;
    std::erase_if(element.exponents,
                  [&](std::uint32_t) { return place++ % (terms.width + 1) == terms.variables; });
  }
  return terms.minimal(context, std::move(basis));
}

}  // namespace saturation::core
