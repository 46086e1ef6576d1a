#pragma once

#include <span>

#include "exact/factors.hpp"
#include "strategy/question.hpp"

namespace saturation::core {

/// All that is found out about a question before any prime is chosen.
struct Plan {
  /// Consecutive inputs.
  struct Range {
    std::size_t begin = 0;
    std::size_t end = 0;

    [[nodiscard]] Polynomials of(const Polynomials& inputs) const {
      return {inputs.data() + begin, inputs.data() + end};
    }
  };

  /// Thrown once the main work has cost as much as the work that the plan has put off.
  struct IsWorthRefining {};
  /// Thrown if the generators of I were said to be a Groebner basis, and are none.
  struct IsNoBasis {};

  /// Unless it `is_thorough`, a plan puts off factoring that is not negligible.
  Plan(Context& context, const Question& question, bool is_thorough);
  /// The plan for a value of the last parameter of `outer`, whose inputs then become these. It keeps the
  /// factors.
  Plan(Context& context, const Question& question, const Plan& outer, ExactPolynomials specialised);

  /// The share of a strategy that is not the favourite, from its share on sparse input.
  [[nodiscard]] double rival(double share) const;

  const Question& question;
  bool starts_from_basis;
  Ring work;       ///< Graded, unless the plan starts from a basis.
  Ring target;     ///< Of the answer. Its exponents are wider if the ordering changes.
  double density;  ///< Of the generators of I, from 0 to 1.
  bool is_dense;
  bool is_nearly_a_basis;  ///< For the target, as far as the leads show.
  /// The lexicographic ring, if the generators of I are a zero-dimensional basis there.
  std::optional<Ring> triangular;
  double postponed = 0;  ///< The work that was put off.

  ExactPolynomials inputs;
  Range ideal;
  Range by;
  Range radical_parts;             ///< One for each generator of J, with its radical.
  std::vector<Range> factors;      ///< For each generator of J, without repetition.
  Range colon_factors;             ///< Of a principal J; their product is its generator.
  std::optional<Weights> grading;  ///< Makes all inputs of a saturation homogeneous.

 private:
  /// What does not depend on the factors of J.
  Plan(Context& context, const Question& question);

  Range append(const ExactPolynomials& polynomials);
  std::vector<Factor> factors_of(Context& context, const ExactPolynomial& polynomial, bool is_thorough);
  void prepare_saturation(Context& context, bool is_thorough);
  void find_weights(Context& context);
  void prepare_colon(Context& context, bool is_thorough);
};

}  // namespace saturation::core
