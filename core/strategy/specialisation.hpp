#pragma once

#include "numeric/models/model_arithmetic.hpp"
#include "numeric/replay/interpolation.hpp"
#include "strategy/plan.hpp"

namespace saturation::core {

/// Replays know primes below 2^31 only, and so must the engine.
inline Algebra& algebra_of(Engine& engine) {
  return dynamic_cast<ModelArithmetic&>(*engine.arithmetic).algebra;
}

/// A plan over rational functions, with a random value in place of its last parameter.
class Specialisation {
 public:
  /// `inputs` are the outer plan's modulo the engine's prime. The new plan is for this operation.
  Specialisation(Engine& engine, const Plan& outer, const Polynomials& inputs, Operation operation);
  Specialisation(const Specialisation&) = delete;
  Specialisation& operator=(const Specialisation&) = delete;

  /// The same for all values at which no coefficient of an input vanishes.
  [[nodiscard]] const Plan& plan() const { return *plan_; }  // NOLINT(bugprone-unchecked-optional-access)
  [[nodiscard]] const Substitution& substitution() const { return substitution_; }
  /// The coefficients of the outer inputs, one after another.
  [[nodiscard]] const std::vector<Residue>& terms() const { return terms_; }

  /// A fresh value at which no coefficient vanishes. Throws an `Error` about a limit if none turns up.
  [[nodiscard]] SamplePoint draw() const;
  /// The plan's inputs at the point, for an engine that has none yet.
  [[nodiscard]] Polynomials load(Engine& engine, const SamplePoint& point) const;

 private:
  ExactPolynomial support_of(const Ring& outer, const MonomialList& terms);

  Engine& engine_;
  Question question_;
  Substitution substitution_;
  std::vector<Residue> terms_;
  std::size_t places_ = 0;
  std::optional<Plan> plan_;
};

/// The error for a field in which random values of a parameter keep being unlucky.
Error unlucky_points();

}  // namespace saturation::core
