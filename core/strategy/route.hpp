#pragma once

#include "ideals/colon/quotient.hpp"
#include "strategy/plan.hpp"
#include "strategy/race.hpp"
#include "strategy/schedule.hpp"

namespace saturation::core {

/// The operations on a plan's ideals in one ring, each as a race among the strategies that suit the ring.
/// Results are reduced bases.
class Route {
 public:
  /// `inputs` are the plan's, in this ring. `name` tells the races of different routes apart.
  Route(Engine& engine, Races& races, const Plan& plan, Ring ring, Polynomials inputs, std::string name)
      : ring(std::move(ring)),
        engine_(engine),
        races_(races),
        plan_(plan),
        inputs_(std::move(inputs)),
        ideal_(plan.ideal.of(inputs_)),
        by_(plan.by.of(inputs_)),
        name_(std::move(name)) {}

  /// Goes on from this reduced basis of I.
  void start_from(const Polynomials& basis) { ideal_ = basis_.emplace(basis); }

  const Polynomials& basis();
  /// If the shortcut succeeds, the result is the basis that it was given.
  Polynomials saturation(const ThriftySchedule::Shortcut& shortcut = {});
  /// The exponent, from any generators of the saturation.
  std::uint64_t exponent(const Polynomials& saturated);
  Polynomials quotient();
  Polynomials quotient_by_module();
  Polynomials intersection();

  [[nodiscard]] const Polynomials& ideal() const { return ideal_; }
  [[nodiscard]] const Polynomials& by() const { return by_; }
  [[nodiscard]] Polynomials radical_parts() const { return plan_.radical_parts.of(inputs_); }

  /// Answers with the basis if it proves that the colon is no larger, and otherwise gives up.
  Strategy<Polynomials> proof_of_no_change(const Polynomials& basis, const Polynomials& by, double share);
  Polynomials colon_or_proof(const std::string& title, const Polynomials& basis, const Polynomials& by,
                             Completion completion);

  const Ring ring;

 private:
  friend class Saturation;

  Polynomials basis_of(const Polynomials& generators, const std::string& title);
  /// Races the ways of completing the graph of a map.
  Polynomials by_any_completion(const std::string& title,
                                const std::function<Polynomials(Completion)>& compute);
  Polynomials quotient_of_basis();
  Polynomials quotient_by_linear_algebra();

  Engine& engine_;
  Races& races_;
  const Plan& plan_;
  Polynomials inputs_;
  Polynomials ideal_;
  Polynomials by_;
  std::string name_;
  std::optional<Polynomials> basis_;
};

}  // namespace saturation::core
