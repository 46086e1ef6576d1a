#pragma once

#include "exact/exact_polynomial.hpp"

namespace saturation {

/// The numbers are part of the checkpoint format.
enum class Operation : std::uint32_t {
  basis = 1,
  saturation = 2,
  saturation_with_exponent = 3,
  quotient = 4,
  lexicographic_colon = 5,
  lexicographic_saturation = 6,
  elimination = 7,  ///< Of the variables that occur in J.
  intersection = 8,
  quotient_by_module = 9,
};

inline bool is_lexicographic(Operation operation) {
  return operation == Operation::lexicographic_colon || operation == Operation::lexicographic_saturation;
}

inline Error not_zero_dimensional(Operation operation) {
  return {Error::Kind::not_zero_dimensional,
          operation == Operation::lexicographic_colon
              ? "I : J is not zero-dimensional, so FGLM does not apply; use quotient_f4"
              : "the saturation is not zero-dimensional, so FGLM does not apply; use sat_f4"};
}

/// What the variables of a ring stand for, where it encodes a module or a larger field.
struct Structure {
  Index rank = 1;        ///< See `Ring`.
  Index parameters = 0;  ///< The last variables belong to the field, and the ordering compares them last.
  /// If not 0, there is one parameter, and I contains its minimal polynomial of this degree.
  Index algebraic_degree = 0;
  /// Whether random values may stand in for the parameters. The caller then checks the answer.
  bool allows_points = false;

  [[nodiscard]] bool has_functions() const { return parameters > 0 && algebraic_degree == 0; }
};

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
  Structure structure;
  /// Whether the answer may lack the elements that are redundant over the field of the parameters.
  bool drops_redundant = false;

  [[nodiscard]] bool is_lexicographic() const { return saturation::is_lexicographic(operation); }
  [[nodiscard]] bool is_saturation() const {
    return operation == Operation::saturation || operation == Operation::saturation_with_exponent ||
           operation == Operation::lexicographic_saturation;
  }
};

}  // namespace saturation
