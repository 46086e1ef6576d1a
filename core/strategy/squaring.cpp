#include "strategy/squaring.hpp"

#include "engine/tall_polynomials.hpp"
#include "groebner/f4.hpp"
#include "ideals/colon/quotient.hpp"
#include "strategy/policy.hpp"
#include "strategy/route.hpp"

namespace saturation::core {
namespace {

/// The inputs that are tall, by increasing degree. Vectors are not, nor is a J that is no divisor.
std::vector<std::size_t> tall_inputs(const Plan& plan) {
  const Question& question = plan.question;
  const bool divides =
      question.is_saturation() || question.is_lexicographic() || question.operation == Operation::quotient;
  const std::size_t count = divides ? plan.inputs.size() : plan.ideal.end;
  std::vector<std::uint64_t> degrees(count);
  std::uint64_t lowest = UINT64_MAX;
  for (std::size_t i = 0; i < count; ++i) {
    const MonomialList& support = plan.inputs[i].support;
    for (std::size_t j = 0; j < support.size(); ++j) {
      std::uint64_t degree = 0;
      plan.work.for_each_exponent(support[j], [&](std::size_t variable, Exponent exponent) {
        degree += variable >= plan.work.first_variable() ? exponent : 0;
      });
      degrees[i] = std::max(degrees[i], degree);
    }
    if (i < plan.ideal.end) lowest = std::min(lowest, degrees[i]);
  }
  std::vector<std::size_t> tall;
  for (std::size_t i = plan.work.is_module() || plan.starts_from_basis ? plan.ideal.end : 0; i < count; ++i) {
    if (degrees[i] >= policy::least_tall_degree && degrees[i] / policy::least_tallness >= lowest &&
        plan.inputs[i].size() <= 2 * degrees[i])
      tall.push_back(i);
  }
  std::ranges::stable_sort(tall, {}, [&](std::size_t i) { return degrees[i]; });
  return tall;
}

/// The low generators come first, and each tall one is reduced by all before it.
Polynomials basis_by_squaring(Engine& engine, const Plan& plan, const Polynomials& inputs,
                              const std::vector<std::size_t>& tall) {
  F4 f4(engine, plan.work);
  for (std::size_t i = plan.ideal.begin; i < plan.ideal.end; ++i) {
    if (std::ranges::count(tall, i) == 0) f4.add_generators({inputs[i]});
  }
  f4.complete();
  for (const std::size_t i : tall) {
    if (i >= plan.ideal.end) continue;
    f4.add_generators({normal_form_by_squaring(engine, plan.work, f4.basis().elements(), inputs[i])});
    f4.complete();
  }
  return f4.reduced_basis();
}

}  // namespace

bool has_tall_inputs(const Plan& plan) {
  // The runs at values of the parameters do this for themselves.
  return !plan.question.structure.allows_points && !tall_inputs(plan).empty();
}

// A divisor matters only modulo I, or modulo the annihilator of the quotient by a module.
Lowered lowered(Engine& engine, Races& races, const Plan& plan, Polynomials inputs) {
  const Ring& ring = plan.work;
  const std::vector<std::size_t> tall = tall_inputs(plan);
  const Polynomials basis = std::ranges::min(tall) < plan.ideal.end
                                ? basis_by_squaring(engine, plan, inputs, tall)
                                : Route(engine, races, plan, ring, inputs, "").basis();
  const Polynomials annihilator =
      ring.is_module() ? quotient(engine, ring, basis, without_leads(engine, ring, unit_ideal(ring)),
                                  natural_completion(ring), true)
                       : basis;
  for (const std::size_t i : tall) {
    if (i < plan.ideal.end) continue;
    inputs[i] = normal_form_by_squaring(engine, ring, annihilator, inputs[i]);
    // No input may be zero, and an element of the annihilator acts as zero does.
    // A minimal polynomial will not do, since a divisor of degree 0 counts as a unit.
    const auto is_proper = [&](const Polynomial& element) {
      return !ring.involves_extension(element.lead());
    };
    if (inputs[i].is_zero())
      inputs[i] = without_leads(engine, ring, {*std::ranges::find_if(annihilator, is_proper)}).front();
  }
  return {basis, std::move(inputs)};
}

}  // namespace saturation::core
