#include "api/jets.hpp"

#include "api/conversion.hpp"
#include "strategy/policy.hpp"

namespace saturation::core {

Jets::Jets(Context& context, const general::Space& space, Ideal& ideal, Options options)
    : context_(context),
      terms_(space),
      ideal_(ideal),
      options_(std::move(options)),
      needed_(policy::head_start / 2) {
  options_.progress = nullptr;
}

bool Jets::may_succeed() const {
  std::vector<std::uint32_t> term(terms_.width);
  const OrderedTerms::Key one = terms_.key(term);
  for (std::size_t variable = 0; variable < terms_.variables; term[variable++] = 0) {
    term[variable] = 1;
    if (terms_.key(term) > one) return false;
  }
  return ideal_.generators.size() + 1 >= terms_.variables + std::max<std::size_t>(terms_.space.rank, 1);
}

void Jets::account(double work) {
  // A try that runs out is lost, so the next waits until it can have twice as much.
  for (credit_ += policy::jets * work; credit_ >= needed_;) {
    Budget budget(credit_);
    try {
      GroebnerBasis basis = standard_basis(context_, terms_.space, truncated(budget), options_, &budget);
      if (const auto before = std::exchange(last_leads_, terms_.leads(basis)); before == last_leads_)
        throw Found{std::move(basis), &ideal_};
      order_ += 1 + order_ / 4;
      needed_ = 2 * (credit_ - budget.left);
      credit_ = budget.left;
    } catch (const Budget::Spent& spent) {
      if (spent.by != &budget) throw;
      needed_ = 2 * std::exchange(credit_, 0);
    }
  }
}

Ideal Jets::truncated(Budget& budget) const {
  const PolynomialRing& ring = terms_.space.ring;
  const std::size_t components = std::max<std::size_t>(terms_.space.rank, 1);
  auto count = static_cast<double>(components);
  for (std::size_t i = 1; i < terms_.variables; ++i)
    count *= static_cast<double>(order_ + i) / static_cast<double>(i);
  budget.account(policy::fixed_cost_of_a_call +
                 price(Cost::block, count * static_cast<double>(terms_.width)));
  Ideal result;
  for (const saturation::Polynomial& generator : ideal_.generators) {
    saturation::Polynomial& jet = result.generators.emplace_back();
    for (std::size_t i = 0; i < count_terms(generator); ++i) {
      if (terms_.degree(terms_.term(generator, i)) >= order_) continue;
      std::ranges::copy(terms_.term(generator, i), std::back_inserter(jet.exponents));
      append_coefficient(ring, jet, coefficient_of(generator, i));
    }
  }
  std::vector<std::uint32_t> term(terms_.width);
  const std::function<void(std::size_t, std::uint32_t)> deal = [&](std::size_t variable, std::uint32_t left) {
    for (term[variable] = 0; variable + 1 < terms_.variables && term[variable] <= left; ++term[variable])
      deal(variable + 1, left - term[variable]);
    for (std::size_t component = 1; variable + 1 == terms_.variables && component <= components;
         ++component) {
      term[variable] = left;
      if (terms_.space.rank > 0) term.back() = component;
      append_coefficient(ring, result.generators.emplace_back(saturation::Polynomial{term, {}, {}}), 1);
    }
  };
  deal(0, order_);
  return result;
}

}  // namespace saturation::core
