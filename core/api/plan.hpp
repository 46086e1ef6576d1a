#pragma once

#include <span>

#include "modular/multimodular.hpp"

namespace saturation {

/// The numbers are part of the checkpoint format.
enum class Operation : std::uint32_t {
  basis = 1,
  saturation = 2,
  saturation_with_exponent = 3,
  quotient = 4,
  lexicographic_colon = 5,
  lexicographic_saturation = 6,
};

inline bool is_lexicographic(Operation operation) {
  return operation == Operation::lexicographic_colon || operation == Operation::lexicographic_saturation;
}

/// A call as the user made it, with normalised polynomials that are not zero.
struct Question {
  Operation operation;
  std::uint32_t characteristic;
  Ring ring;
  ExactPolynomials ideal;
  ExactPolynomials by;
  bool is_groebner_basis = false;
  Method method = Method::automatic;
  bool radical = false;

  [[nodiscard]] bool is_lexicographic() const { return saturation::is_lexicographic(operation); }
  [[nodiscard]] bool is_saturation() const {
    return operation == Operation::saturation || operation == Operation::saturation_with_exponent ||
           operation == Operation::lexicographic_saturation;
  }
};

/// All that is decided about a question before any prime is chosen.
struct Plan {
  /// Consecutive inputs.
  struct Range {
    std::size_t begin = 0;
    std::size_t end = 0;
    [[nodiscard]] Rows of(const Rows& inputs) const { return {inputs.data() + begin, inputs.data() + end}; }
  };

  Plan(const Context& context, const Question& question);

  const Question& question;
  bool starts_from_basis;
  /// A ring in which the generators of I are a zero-dimensional basis with a few high powers as its leads. F4
  /// is slow to bring those down; FGLM is not.
  std::optional<Ring> triangular;
  Ring work;    ///< Has a degree ordering, unless the plan starts from a zero-dimensional basis.
  Ring target;  ///< Of the answer. Its exponents are wider if the ordering changes.
  ExactPolynomials inputs;
  Range ideal;
  Range by;
  Range radical_parts;             ///< Generators of an ideal with the radical of J, if J has several.
  std::vector<Range> factors;      ///< For each generator of J.
  std::optional<Weights> grading;  ///< Makes all inputs homogeneous. Sought only if it would be used.

  bool uses_bayer = false;

 private:
  Range append(const ExactPolynomials& polynomials);
};

}  // namespace saturation
