#pragma once

#include "exact/exact_polynomial.hpp"

namespace saturation::core {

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
  /// The radical's basis in shape position, but with each tail times the derivative of the eliminant. That
  /// takes far fewer digits.
  representation = 11,
};

inline bool is_lexicographic(Operation operation) {
  return operation == Operation::lexicographic_colon || operation == Operation::lexicographic_saturation ||
         operation == Operation::representation;
}

inline Error not_zero_dimensional(Operation operation) {
  return {Error::Kind::not_zero_dimensional,
          operation == Operation::lexicographic_colon
              ? "I : J is not zero-dimensional, so FGLM does not apply; use quotient_f4"
              : "the saturation is not zero-dimensional, so FGLM does not apply; use sat_f4"};
}

/// The same, where the dimension is known.
struct PositiveDimension : Error {
  PositiveDimension(Operation operation, std::size_t dimension)
      : Error(not_zero_dimensional(operation)), dimension(dimension) {}
  std::size_t dimension;
};

struct NotInShapePosition : Error {
  NotInShapePosition() : Error(Kind::invalid_input, "the last variable does not separate the points") {}
};

/// Whether the error is a verdict on the problem, which an unlucky prime can bring about.
inline bool is_about_problem(const Error& error) {
  return error.kind() == Error::Kind::not_zero_dimensional || error.kind() == Error::Kind::invalid_input;
}

/// How often a part of the computation is repeated after bad luck. Each time has a chance of some millionths.
constexpr unsigned most_attempts = 12;

/// A reduced Groebner basis by increasing lead, and a number that goes with it.
struct ModularAnswer {
  Polynomials basis;
  std::uint64_t exponent = 0;
  bool rests_on_points = false;  ///< Whether a part of it comes from values of the parameters.
};

/// What the variables of a ring stand for, where it encodes a module or a larger field.
struct Structure {
  Index rank = 1;        ///< See `Ring`.
  Index parameters = 0;  ///< The last variables belong to the field, and the ordering compares them last.
  /// If not 0, there is one parameter, and I contains its minimal polynomial of this degree.
  Index algebraic_degree = 0;
  /// Whether random values may stand in for the parameters. The caller then checks the answer.
  bool allows_points = false;
  /// For a saturation by a product of ideals, how many of the generators of J each has. Empty for one ideal.
  std::vector<Index> groups = {};
  Referee* referee = nullptr;  ///< Hears of the work of the whole call.

  [[nodiscard]] bool has_functions() const { return parameters > 0 && algebraic_degree == 0; }
};

/// A call as the user made it, with normalised polynomials that are not zero.
struct Question {
  Operation operation;
  Characteristic characteristic;
  Ring ring;
  ExactPolynomials ideal;
  ExactPolynomials by;
  bool is_groebner_basis = false;
  Method method = Method::automatic;
  bool radical = false;
  Structure structure;
  /// Whether the answer may lack the elements that are redundant over the field of the parameters.
  bool drops_redundant = false;

  [[nodiscard]] bool is_lexicographic() const { return core::is_lexicographic(operation); }
  [[nodiscard]] bool is_saturation() const {
    return operation == Operation::saturation || operation == Operation::saturation_with_exponent ||
           operation == Operation::lexicographic_saturation || operation == Operation::representation;
  }
};

}  // namespace saturation::core
