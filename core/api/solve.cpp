#include "api/solve.hpp"

#include <cmath>
#include <limits>

#include "f4/f4.hpp"
#include "fglm/annihilator.hpp"
#include "fglm/change_order.hpp"
#include "fglm/colon.hpp"
#include "fglm/radical.hpp"
#include "poly/staircase.hpp"
#include "saturate/bayer.hpp"
#include "saturate/elimination.hpp"
#include "saturate/f4sat.hpp"
#include "saturate/monomial_ideals.hpp"
#include "saturate/products.hpp"
#include "saturate/quotient.hpp"

namespace saturation {
namespace {

/// Whether Sparse-FGLM would cost no more than this work. It takes the square of the degree for each lead
/// with the last variable.
bool is_cheap_to_convert(const Ring& ring, const Divisors& leads, double work) {
  double dense_rows = 1;
  for (std::size_t i = 0; i < leads.generators().size(); ++i)
    dense_rows += ring.exponent(leads.generators()[i], ring.variables() - 1) != 0 ? 1 : 0;
  const auto most_monomials = static_cast<std::size_t>(std::sqrt(work / (0.05 * dense_rows)));
  return staircase(ring, leads, no_degree, most_monomials).has_value();
}

class Solver {
 public:
  Solver(Engine& engine, const Plan& plan, const Rows& inputs)
      : engine_(engine),
        plan_(plan),
        inputs_(inputs),
        ring_(plan.work),
        wide_(plan.target.bits(), ring_.ordering(), ring_.weights()),
        ideal_(plan.ideal.of(inputs)),
        by_(plan.by.of(inputs)) {
    if (!plan.triangular) return;
    Annihilator ideal(engine, *plan.triangular, known_basis(*plan.triangular), {unit_row(ring_)});
    ideal_ = basis_.emplace(ideal.in_general(ring_));
  }

  ModularAnswer run() {
    switch (plan_.question.operation) {
      case Operation::basis:
        return {converted(basis())};
      case Operation::saturation:
        return {converted(saturation())};
      case Operation::saturation_with_exponent:
        return with_exponent(saturation());
      case Operation::quotient:
        return {converted(quotient(engine_, ring_, basis(), by_))};
      case Operation::lexicographic_colon:
        return finite(lexicographic_colon(engine_, wide_, widened(basis()), widened(by_)), "I : J",
                      "quotient_f4");
      case Operation::lexicographic_saturation:
        break;
    }
    return finite(plan_.question.method == Method::colon || plan_.starts_from_basis ? by_colons()
                                                                                    : by_change_of_order(),
                  "the saturation", "sat_f4");
  }

 private:
  /// The reduced basis of I, whose generators are a Groebner basis in this ring.
  Rows known_basis(const Ring& ring) {
    return reduce_basis(engine_, ring,
                        span_modulo(engine_, ring, Reducers(ring, engine_.kernels, {}), ideal_));
  }

  /// The reduced basis of I.
  const Rows& basis() {
    if (!basis_)
      basis_ = plan_.starts_from_basis ? known_basis(ring_) : groebner_basis(engine_, ring_, ideal_);
    return *basis_;
  }

  [[nodiscard]] Rows widened(const Rows& rows) const { return repacked(ring_, wide_, rows); }
  Rows converted(const Rows& rows) { return change_order(engine_, wide_, widened(rows), plan_.target); }

  Rows saturation(const Shortcut& shortcut = {}) {
    const Method method = plan_.question.method;
    if (by_.empty()) return {unit_row(ring_)};
    if (method == Method::automatic && !plan_.triangular && std::ranges::all_of(ideal_, is_term))
      return saturate_monomial_ideal(engine_.context, ring_, ideal_, by_);
    if (method == Method::elimination || plan_.uses_bayer) return by_each_generator();

    std::vector<Rows> ideals;
    if (by_.size() > 1) {
      ideals.push_back(plan_.radical_parts.of(inputs_));
    } else {
      for (const Row& factor : plan_.factors.front().of(inputs_)) ideals.push_back({factor});
    }
    engine_.context.report("method f4sat");
    return f4sat(engine_, ring_, ideal_, ideals, method == Method::f4sat ? Search::linear : Search::cheapest,
                 shortcut);
  }

  Rows by_each_generator() {
    const bool eliminates = plan_.question.method == Method::elimination;
    engine_.context.report(eliminates ? "method elimination" : "method bayer");
    const auto saturate = [&](std::size_t i) {
      const Rows factors = plan_.factors[i].of(inputs_);
      if (eliminates) return saturate_by_elimination(engine_, ring_, {ideal_, false}, factors);
      return saturate_by_bayer(engine_, ring_, ideal_, factors, plan_.grading);
    };
    if (by_.size() == 1) return saturate(0);
    return intersect_saturations(
        engine_, ring_, ideal_, [&]() -> const Rows& { return basis(); }, plan_.radical_parts.of(inputs_),
        saturate);
  }

  ModularAnswer with_exponent(const Rows& saturated) {
    ModularAnswer answer{converted(saturated)};
    const Engine::Aside aside(engine_);
    engine_.context.report("the exponent needs a basis of I");
    answer.exponent = annihilating_power(engine_, ring_, basis(), saturated, by_);
    return answer;
  }

  std::optional<Rows> by_colons() {
    engine_.context.report("method colon");
    const auto is_finite = [&] {
      const Engine::Aside aside(engine_);
      const Context::Silence silence(engine_.context);
      return is_zero_dimensional(ring_, leads_of(ring_, basis())) ||
             is_zero_dimensional(ring_, leads_of(ring_, saturation()));
    };
    const Rows by = by_.size() > 1 ? plan_.radical_parts.of(inputs_) : by_;
    return lexicographic_saturation(engine_, wide_, widened(basis()), widened(by), is_finite);
  }

  /// In shape position, J's zeros leave the eliminant at no cost, which spares the last searches and the
  /// proof.
  std::optional<Rows> by_change_of_order() {
    std::optional<Rows> result;
    const Shortcut shortcut{
        [&](const Divisors& leads, double work) { return is_cheap_to_convert(ring_, leads, work); },
        [&](const Rows& basis, const Rows& by) {
          result =
              Annihilator(engine_, wide_, widened(basis), {unit_row(wide_)}).in_shape_position(widened(by));
          return result.has_value();
        }};
    const Rows saturated = plan_.question.method == Method::automatic ? saturation(shortcut) : saturation();
    if (result) return result;
    if (!is_zero_dimensional(ring_, leads_of(ring_, saturated))) return std::nullopt;
    return converted(saturated);
  }

  ModularAnswer finite(const std::optional<Rows>& rows, const std::string& ideal, const std::string& remedy) {
    if (!rows) {
      throw Error(Error::Kind::not_zero_dimensional,
                  ideal + " is not zero-dimensional, so FGLM does not apply; use " + remedy);
    }
    return {plan_.question.radical ? shape_radical(engine_, plan_.target, *rows) : *rows};
  }

  Engine& engine_;
  const Plan& plan_;
  const Rows& inputs_;
  const Ring& ring_;
  Ring wide_;  ///< The work ring with the target's exponents.
  Rows ideal_;
  Rows by_;
  std::optional<Rows> basis_;
};

}  // namespace

ModularAnswer solve(Engine& engine, const Plan& plan, const Rows& inputs) {
  return Solver(engine, plan, inputs).run();
}

}  // namespace saturation
