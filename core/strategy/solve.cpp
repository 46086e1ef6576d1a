// The outermost race: in which ordering the work is done.
#include "strategy/solve.hpp"

#include <cmath>

#include "call/budget.hpp"
#include "exact/parameters.hpp"
#include "groebner/annihilator.hpp"
#include "groebner/radical.hpp"
#include "ideals/colon/sparse_fglm_colon.hpp"
#include "monomials/staircase.hpp"
#include "strategy/at_points.hpp"
#include "strategy/change_of_order.hpp"
#include "strategy/policy.hpp"
#include "strategy/route.hpp"
#include "strategy/squaring.hpp"

namespace saturation::core {
namespace {

/// Whether Sparse-FGLM would cost no more than this work. It takes the square of the degree for each lead
/// with the last variable.
bool is_cheap_to_convert(const Ring& ring, const Divisors& leads, double work) {
  constexpr double per_entry = 0.03;  // Danilevsky's method takes about two thirds of so many products.
  double dense_rows = 1;
  for (std::size_t i = 0; i < leads.generators().size(); ++i)
    dense_rows += ring.exponent(leads.generators()[i], ring.variables() - 1) != 0 ? 1 : 0;
  const auto most_monomials = static_cast<std::size_t>(std::sqrt(work / (per_entry * dense_rows)));
  return staircase(ring, leads, no_degree, most_monomials).has_value();
}

class Solver {
 public:
  Solver(Engine& engine, const Plan& plan, const Polynomials& inputs, Races::Winners& winners)
      : engine_(engine),
        plan_(plan),
        question_(plan.question),
        winners_(winners),
        races_(engine, winners),
        inputs_(inputs),
        wide_(plan.work.with_bits(plan.target.bits())),
        graded_(engine, races_, plan, plan.work, inputs, ""),
        eliminated_(plan.target.one()) {
    for (const ExactPolynomial& generator : question_.by) {
      if (question_.operation == Operation::elimination)
        plan.target.repack(plan.work, plan.work.lcm(generator.support).data(), eliminated_.data());
    }
  }

  /// Goes on from this reduced basis of I.
  void start_from(const Polynomials& basis) { graded_.start_from(basis); }

  ModularAnswer run() {
    const bool is_free = question_.method == Method::automatic;
    const bool differs =
        plan_.work.ordering() != plan_.target.ordering() || question_.operation == Operation::elimination;
    own_share_ =
        is_free && differs ? plan_.rival(plan_.is_nearly_a_basis ? policy::likely : policy::unlikely) : 0;
    const bool has_points = question_.structure.allows_points;
    // FGLM needs finitely many solutions, which the encoded parameters do not leave.
    if (has_points && question_.is_lexicographic()) return {by_interpolation(), 0, true};
    ModularAnswer answer{races_.run<Polynomials>(
        "answer", {{"a degree ordering", 1, [&] { return by_degree_ordering(graded_); }},
                   {"interpolation", has_points ? policy::even : 0, [&] { return by_interpolation(); }},
                   {"its own ordering", own_share_, [&] { return by_own_ordering(); }},
                   {"FGLM on the triangular input", is_free && plan_.triangular ? policy::unlikely : 0,
                    [&] { return from_triangular(); }},
                   {"factoring J first", plan_.postponed > 0 ? 1.0 : 0.0, [&]() -> Polynomials {
                      engine_.context.charge(Cost::estimate, plan_.postponed);
                      throw Plan::IsWorthRefining();
                    }}})};
    if (question_.operation == Operation::saturation_with_exponent)
      answer.exponent =
          has_points ? exponent_at_points(engine_, plan_, inputs_, winners_) : exponent(answer.basis);
    if (question_.radical) answer.basis = zero_dimensional_radical(engine_, plan_.target, answer.basis);
    if (question_.operation == Operation::representation) {
      if (!is_in_shape_position(plan_.target, answer.basis)) throw NotInShapePosition();
      answer.basis = times_derivative(engine_, plan_.target, answer.basis);
    }
    if (question_.drops_redundant) answer.basis = minimal_over_parameters(answer.basis);
    answer.rests_on_points =
        rests_on_points_ || (has_points && question_.operation == Operation::saturation_with_exponent);
    return answer;
  }

 private:
  [[nodiscard]] Polynomials widened(const Polynomials& polynomials) const {
    return repacked(plan_.work, wide_, polynomials);
  }

  Polynomials by_interpolation() {
    Polynomials basis = basis_by_interpolation(engine_, plan_, inputs_, winners_);
    rests_on_points_ = true;
    return basis;
  }

  Route& own() {
    if (!own_) own_.emplace(engine_, races_, plan_, plan_.target, widened(inputs_), "own ordering, ");
    return *own_;
  }

  Polynomials operate(Route& route) const {
    if (question_.is_saturation()) return route.saturation();
    if (question_.operation == Operation::quotient || question_.is_lexicographic()) return route.quotient();
    if (question_.operation == Operation::quotient_by_module) return route.quotient_by_module();
    return question_.operation == Operation::intersection ? route.intersection() : route.basis();
  }

  /// From the wide work ring to the target.
  Polynomials converted(const Polynomials& polynomials, bool tries_shape_position = true) {
    const Index rank = question_.operation == Operation::quotient_by_module ? 1 : wide_.rank();
    return change_order(engine_, races_, plan_, wide_.with_rank(rank), polynomials,
                        plan_.target.with_rank(rank), wide_.one(), tries_shape_position);
  }

  Polynomials by_degree_ordering(Route& route) {
    if (question_.operation == Operation::lexicographic_colon) return by_sparse_fglm_colon(route);
    if (question_.is_lexicographic())
      return question_.method == Method::colon || plan_.starts_from_basis ? by_growing_colons(route)
                                                                          : by_sparse_fglm(route);
    const Polynomials result = widened(operate(route));
    if (wide_.is_one(eliminated_.data())) return converted(result);
    return converted(
        change_order(engine_, races_, plan_, wide_, result, eliminating(wide_, eliminated_), eliminated_));
  }

  /// Whether a basis of I comes at once in this ring, and far later in the work ring.
  bool is_suited_by(const Ring& ring) {
    const Engine::Aside aside(engine_);
    const Context::Silence silence(engine_.context);
    Meter& meter = engine_.context.meter();
    const Polynomials ideal = plan_.ideal.of(inputs_);
    const double start = meter.work();
    return within_budget(meter, policy::negligible,
                         [&] { return groebner_basis(engine_, ring, widened(ideal), true); }) &&
           !within_budget(meter, policy::far_later * (meter.work() - start),
                          [&] { return groebner_basis(engine_, plan_.work, ideal); });
  }

  Polynomials by_own_ordering() {
    if (question_.operation == Operation::elimination) {
      const Ring ring = eliminating(plan_.target, eliminated_);
      Route route(engine_, races_, plan_, ring, widened(inputs_), "own ordering, ");
      return without_variables(engine_, ring, route.basis(), eliminated_);
    }
    const bool is_suited = question_.operation != Operation::basis && !winners_.by_title.contains("answer") &&
                           is_suited_by(plan_.target);
    const Discount discount(engine_.context.meter(), is_suited ? own_share_ / policy::suited : 1);
    Polynomials result = operate(own());
    if (question_.is_lexicographic() && !is_zero_dimensional(wide_, leads_of(wide_, result)))
      refuse_dimension(wide_, result);
    return result;
  }

  /// F4 is slow to bring a few high powers down to a degree basis; FGLM is not.
  Polynomials from_triangular() {
    const Ring& triangular = *plan_.triangular;  // NOLINT(bugprone-unchecked-optional-access)
    Annihilator ideal(engine_, triangular, adopt_basis(engine_, triangular, plan_.ideal.of(inputs_)),
                      {constant_one(triangular)});
    Route route(engine_, races_, plan_, plan_.work, inputs_, "triangular, ");
    route.start_from(ideal.in_general(plan_.work));
    return by_degree_ordering(route);
  }

  std::uint64_t exponent(const Polynomials& saturated) {
    const Engine::Aside aside(engine_);
    const bool has_won = winners_.by_title["answer"] == "its own ordering";
    const auto by_degree = [&] {
      Route route(engine_, races_, plan_, wide_, widened(inputs_), "");
      route.start_from(widened(graded_.basis()));
      return route.exponent(saturated);
    };
    return races_.run<std::uint64_t>("exponent", {{"a degree ordering", 1, by_degree},
                                                  {"its own ordering", has_won ? policy::suited : own_share_,
                                                   [&] { return own().exponent(saturated); }}});
  }

  Polynomials by_sparse_fglm_colon(Route& route) {
    engine_.context.report("Sparse-FGLM-colon");
    return finite(sparse_fglm_colon(engine_, wide_, widened(route.basis()), widened(route.by())));
  }

  Polynomials by_growing_colons(Route& route) {
    engine_.context.report("Sparse-FGLM-colon by growing powers");
    const auto is_finite = [&] {
      const Engine::Aside aside(engine_);
      const Context::Silence silence(engine_.context);
      return is_zero_dimensional(route.ring, leads_of(route.ring, route.basis())) ||
             is_zero_dimensional(route.ring, leads_of(route.ring, route.saturation()));
    };
    const Polynomials by = route.by().size() > 1 ? route.radical_parts() : route.by();
    return finite(lexicographic_saturation(engine_, wide_, widened(route.basis()), widened(by), is_finite));
  }

  /// In shape position, J's zeros leave the eliminant at no cost, which spares F4SAT's last searches and its
  /// proof.
  Polynomials by_sparse_fglm(Route& route) {
    std::optional<Polynomials> result;
    std::optional<MonomialList> tried;
    const auto shortcut = [&](F4& f4, double work, const Polynomials& by) -> std::optional<bool> {
      if (!is_cheap_to_convert(route.ring, f4.basis().leads(), work)) return std::nullopt;
      const Context::InPhase phase(engine_.context, Phase::change_of_order);
      tried = leads_of(route.ring, sorted_by_lead(route.ring, f4.basis().elements()));
      result = Annihilator(engine_, wide_, widened(f4.reduced_basis()), {constant_one(wide_)})
                   .in_shape_position(widened(by));
      return result.has_value();
    };
    const Polynomials saturated =
        question_.method == Method::automatic ? route.saturation(shortcut) : route.saturation();
    if (result) return *result;
    if (!is_zero_dimensional(route.ring, leads_of(route.ring, saturated)))
      refuse_dimension(route.ring, saturated);
    return converted(widened(saturated), tried != leads_of(route.ring, saturated));
  }

  [[noreturn]] void refuse_dimension(const Ring& ring, const Polynomials& basis) const {
    throw PositiveDimension(question_.operation, dimension(engine_.context, ring, leads_of(ring, basis)));
  }

  [[nodiscard]] Polynomials finite(std::optional<Polynomials> polynomials) const {
    if (!polynomials) throw not_zero_dimensional(question_.operation);
    return std::move(*polynomials);
  }

  Polynomials minimal_over_parameters(const Polynomials& basis) {
    const Ring& ring = plan_.target;
    Polynomials kept;
    for (const Index i :
         minimal_generators(engine_.context, ring,
                            without_parameters(ring, question_.structure.parameters, leads_of(ring, basis))))
      kept.push_back(basis[i]);
    return kept;
  }

  Engine& engine_;
  const Plan& plan_;
  const Question& question_;
  Races::Winners& winners_;
  Races races_;
  const Polynomials& inputs_;
  Ring wide_;  ///< The work ring with the target's exponents.
  Route graded_;
  std::optional<Route> own_;
  double own_share_ = 0;
  bool rests_on_points_ = false;
  std::vector<Word> eliminated_;
};

}  // namespace

ModularAnswer solve(Engine& engine, const Plan& plan, const Polynomials& inputs, Races::Winners& winners) {
  // The encoding puts the minimal polynomials last.
  if (plan.work.is_extended() && plan.work.is_module())
    engine.set_minimal_polynomial(plan.work, inputs[plan.ideal.end - 1]);
  if (plan.starts_from_basis && plan.question.is_lexicographic() &&
      !is_groebner_basis(engine, plan.work, plan.ideal.of(inputs)))
    throw Plan::IsNoBasis();
  const auto as_given = [&] { return Solver(engine, plan, inputs, winners).run(); };
  if (!has_tall_inputs(plan)) return as_given();
  const auto by_squaring = [&] {
    Races::Winners& own = winners.within("squaring");
    Races races(engine, own);
    const Lowered low = lowered(engine, races, plan, inputs);
    Solver solver(engine, plan, low.inputs, own);
    solver.start_from(low.basis);
    return solver.run();
  };
  return Races(engine, winners)
      .run<ModularAnswer>("tall input", {{"repeated squaring", 1, by_squaring},
                                         {"plain reduction", policy::likely, as_given}});
}

}  // namespace saturation::core
