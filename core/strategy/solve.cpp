// The outermost race: in which ordering the work is done.
#include "strategy/solve.hpp"

#include <cmath>

#include "exact/parameters.hpp"
#include "fglm/annihilator.hpp"
#include "fglm/colon.hpp"
#include "fglm/radical.hpp"
#include "poly/staircase.hpp"
#include "strategy/at_points.hpp"
#include "strategy/change_of_order.hpp"
#include "strategy/route.hpp"
#include "strategy/shares.hpp"

namespace saturation {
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
  Solver(Engine& engine, const Plan& plan, const Rows& inputs, Races::Winners& winners)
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

  ModularAnswer run() {
    const bool is_free = question_.method == Method::automatic;
    const bool differs =
        plan_.work.ordering() != plan_.target.ordering() || question_.operation == Operation::elimination;
    own_share_ =
        is_free && differs ? plan_.rival(plan_.is_nearly_a_basis ? shares::likely : shares::unlikely) : 0;
    const bool has_points = question_.structure.allows_points;
    // FGLM needs finitely many solutions, which the encoded parameters do not leave.
    if (has_points && question_.is_lexicographic()) return {by_interpolation(), 0, true};
    ModularAnswer answer{races_.run<Rows>(
        "answer", {{"a degree ordering", 1, [&] { return by_degree_ordering(graded_); }},
                   {"interpolation", has_points ? shares::even : 0, [&] { return by_interpolation(); }},
                   {"its own ordering", own_share_, [&] { return by_own_ordering(); }},
                   {"FGLM on the triangular input", is_free && plan_.triangular ? shares::unlikely : 0,
                    [&] { return from_triangular(); }},
                   {"factoring J first", plan_.postponed > 0 ? 1.0 : 0.0, [&]() -> Rows {
                      engine_.context.charge(plan_.postponed);
                      throw Plan::IsWorthRefining();
                    }}})};
    if (question_.operation == Operation::saturation_with_exponent)
      answer.exponent =
          has_points ? exponent_at_points(engine_, plan_, inputs_, winners_) : exponent(answer.basis);
    if (question_.radical) answer.basis = zero_dimensional_radical(engine_, plan_.target, answer.basis);
    if (question_.drops_redundant) answer.basis = minimal_over_parameters(answer.basis);
    answer.rests_on_points =
        rests_on_points_ || (has_points && question_.operation == Operation::saturation_with_exponent);
    return answer;
  }

 private:
  [[nodiscard]] Rows widened(const Rows& rows) const { return repacked(plan_.work, wide_, rows); }

  Rows by_interpolation() {
    Rows basis = basis_by_interpolation(engine_, plan_, inputs_, winners_);
    rests_on_points_ = true;
    return basis;
  }

  Route& own() {
    if (!own_) own_.emplace(engine_, races_, plan_, plan_.target, widened(inputs_), "own ordering, ");
    return *own_;
  }

  Rows operate(Route& route) const {
    if (question_.is_saturation()) return route.saturation();
    if (question_.operation == Operation::quotient || question_.is_lexicographic()) return route.quotient();
    if (question_.operation == Operation::quotient_by_module) return route.quotient_by_module();
    return question_.operation == Operation::intersection ? route.intersection() : route.basis();
  }

  /// From the wide work ring to the target.
  Rows converted(const Rows& rows, bool tries_shape_position = true) {
    const Index rank = question_.operation == Operation::quotient_by_module ? 1 : wide_.rank();
    return change_order(engine_, races_, plan_, wide_.with_rank(rank), rows, plan_.target.with_rank(rank),
                        wide_.one(), tries_shape_position);
  }

  Rows by_degree_ordering(Route& route) {
    if (question_.operation == Operation::lexicographic_colon) return by_sparse_fglm_colon(route);
    if (question_.operation == Operation::lexicographic_saturation)
      return question_.method == Method::colon || plan_.starts_from_basis ? by_growing_colons(route)
                                                                          : by_sparse_fglm(route);
    const Rows result = widened(operate(route));
    if (wide_.is_one(eliminated_.data())) return converted(result);
    return converted(
        change_order(engine_, races_, plan_, wide_, result, eliminating(wide_, eliminated_), eliminated_));
  }

  Rows by_own_ordering() {
    if (question_.operation == Operation::elimination) {
      const Ring ring = eliminating(plan_.target, eliminated_);
      Route route(engine_, races_, plan_, ring, widened(inputs_), "own ordering, ");
      return without_variables(engine_, ring, route.basis(), eliminated_);
    }
    Rows result = operate(own());
    if (question_.is_lexicographic() && !is_zero_dimensional(wide_, leads_of(wide_, result)))
      refuse_dimension();
    return result;
  }

  /// F4 is slow to bring a few high powers down to a degree basis; FGLM is not.
  Rows from_triangular() {
    const Ring& triangular = *plan_.triangular;  // NOLINT(bugprone-unchecked-optional-access)
    Annihilator ideal(engine_, triangular, adopt_basis(engine_, triangular, graded_.ideal()),
                      {unit_row(triangular)});
    Route route(engine_, races_, plan_, plan_.work, inputs_, "triangular, ");
    route.start_from(ideal.in_general(plan_.work));
    return by_degree_ordering(route);
  }

  std::uint64_t exponent(const Rows& saturated) {
    const Engine::Aside aside(engine_);
    const auto by_degree = [&] {
      Route route(engine_, races_, plan_, wide_, widened(inputs_), "");
      route.start_from(widened(graded_.basis()));
      return route.exponent(saturated);
    };
    return races_.run<std::uint64_t>(
        "exponent", {{"a degree ordering", 1, by_degree},
                     {"its own ordering", own_share_, [&] { return own().exponent(saturated); }}});
  }

  Rows by_sparse_fglm_colon(Route& route) {
    engine_.context.report("Sparse-FGLM-colon");
    return finite(sparse_fglm_colon(engine_, wide_, widened(route.basis()), widened(route.by())));
  }

  Rows by_growing_colons(Route& route) {
    engine_.context.report("Sparse-FGLM-colon by growing powers");
    const auto is_finite = [&] {
      const Engine::Aside aside(engine_);
      const Context::Silence silence(engine_.context);
      return is_zero_dimensional(route.ring, leads_of(route.ring, route.basis())) ||
             is_zero_dimensional(route.ring, leads_of(route.ring, route.saturation()));
    };
    const Rows by = route.by().size() > 1 ? route.radical_parts() : route.by();
    return finite(lexicographic_saturation(engine_, wide_, widened(route.basis()), widened(by), is_finite));
  }

  /// In shape position, J's zeros leave the eliminant at no cost, which spares F4SAT's last searches and its
  /// proof.
  Rows by_sparse_fglm(Route& route) {
    std::optional<Rows> result;
    std::optional<MonomialList> tried;
    const auto shortcut = [&](F4& f4, double work, const Rows& by) -> std::optional<bool> {
      if (!is_cheap_to_convert(route.ring, f4.basis().leads(), work)) return std::nullopt;
      const Context::InPhase phase(engine_.context, Phase::change_of_order);
      tried = leads_of(route.ring, sorted_by_lead(route.ring, f4.basis().rows()));
      result = Annihilator(engine_, wide_, widened(f4.reduced_basis()), {unit_row(wide_)})
                   .in_shape_position(widened(by));
      return result.has_value();
    };
    const Rows saturated =
        question_.method == Method::automatic ? route.saturation(shortcut) : route.saturation();
    if (result) return *result;
    if (!is_zero_dimensional(route.ring, leads_of(route.ring, saturated))) refuse_dimension();
    return converted(widened(saturated), tried != leads_of(route.ring, saturated));
  }

  [[noreturn]] void refuse_dimension() const { throw not_zero_dimensional(question_.operation); }

  [[nodiscard]] Rows finite(std::optional<Rows> rows) const {
    if (!rows) refuse_dimension();
    return std::move(*rows);
  }

  Rows minimal_over_parameters(const Rows& basis) {
    const Ring& ring = plan_.target;
    Rows kept;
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
  const Rows& inputs_;
  Ring wide_;  ///< The work ring with the target's exponents.
  Route graded_;
  std::optional<Route> own_;
  double own_share_ = 0;
  bool rests_on_points_ = false;
  std::vector<Word> eliminated_;
};

}  // namespace

ModularAnswer solve(Engine& engine, const Plan& plan, const Rows& inputs, Races::Winners& winners) {
  // The encoding puts the minimal polynomials last.
  if (plan.work.is_extended() && plan.work.is_module())
    engine.set_minimal_polynomial(plan.work, inputs[plan.ideal.end - 1]);
  return Solver(engine, plan, inputs, winners).run();
}

}  // namespace saturation
