#pragma once

#include "saturate/quotient.hpp"
#include "strategy/plan.hpp"
#include "strategy/race.hpp"
#include "strategy/schedule.hpp"

namespace saturation {

/// The operations on a plan's ideals in one ring, each as a race among the strategies that suit the ring.
/// Results are reduced bases.
class Route {
 public:
  /// `inputs` are the plan's, in this ring. `name` tells the races of different routes apart.
  Route(Engine& engine, Races& races, const Plan& plan, Ring ring, Rows inputs, std::string name)
      : ring(std::move(ring)),
        engine_(engine),
        races_(races),
        plan_(plan),
        inputs_(std::move(inputs)),
        ideal_(plan.ideal.of(inputs_)),
        by_(plan.by.of(inputs_)),
        name_(std::move(name)) {}

  /// Goes on from this reduced basis of I.
  void start_from(const Rows& basis) { ideal_ = basis_.emplace(basis); }

  const Rows& basis();
  /// If the shortcut succeeds, the result is the basis that it was given.
  Rows saturation(const ThriftySchedule::Shortcut& shortcut = {});
  /// The exponent, from any generators of the saturation.
  std::uint64_t exponent(const Rows& saturated);
  Rows quotient();
  Rows quotient_by_module();
  Rows intersection();

  [[nodiscard]] const Rows& ideal() const { return ideal_; }
  [[nodiscard]] const Rows& by() const { return by_; }
  [[nodiscard]] Rows radical_parts() const { return plan_.radical_parts.of(inputs_); }

  const Ring ring;

 private:
  Rows basis_of(const Rows& generators, const std::string& title);
  /// Races the ways of completing the graph of a map.
  Rows by_any_completion(const std::string& title, const std::function<Rows(Completion)>& compute);
  /// Ideals whose product has the radical of J.
  [[nodiscard]] std::vector<Rows> ideals_of_product() const;
  Rows by_f4sat(bool is_linear, const ThriftySchedule::Shortcut& shortcut);
  Rows by_each_generator(const std::function<Rows(std::size_t generator)>& saturate);
  Rows by_iterated_colons();
  Rows quotient_of_basis();
  /// Answers with the basis if it proves that the colon is no larger, and otherwise gives up.
  Strategy<Rows> proof_of_no_change(const Rows& basis, const Rows& by, double share);
  Rows colon_or_proof(const std::string& title, const Rows& basis, const Rows& by, Completion completion);
  Rows quotient_by_linear_algebra();

  Engine& engine_;
  Races& races_;
  const Plan& plan_;
  Rows inputs_;
  Rows ideal_;
  Rows by_;
  std::string name_;
  std::optional<Rows> basis_;
};

}  // namespace saturation
