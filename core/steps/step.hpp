#pragma once

#include <memory>
#include <variant>
#include "steps/matrix.hpp"

namespace saturation::core {

struct Program;

/// Rows and columns of a result, both increasing, that are stored as one dense block.
struct Cluster {
  std::vector<Index> rows;
  std::vector<Index> columns;
};

/// How some variables act on the span of finitely many monomials of a staircase, the paper's Sigma. Only
/// products that leave the staircase have a dense row. A vector is `components` consecutive rows.
struct ActionLayout {
  Index size = 0;
  /// The first so many monomials form the paper's Sigma', a quotient for the last variable's action.
  Index kept = 0;
  Index components = 1;
  Index start_vectors = 0;
  /// The monomial of each column of the normal forms. Those are the start vectors, then the dense rows.
  std::vector<Index> positions;
  /// For each variable and monomial: the product's position, or `size` plus the number of its normal form, or
  /// `no_index` if the product is beyond the degree bound.
  std::vector<std::vector<Index>> images;
};

/// A product needs a normal form that is not known. `monomials` are the positions of the terms that were to
/// be multiplied.
struct BeyondBound {
  std::vector<Index> monomials;
};

/// A monomial as an earlier one times the variable with this number.
struct Move {
  Index parent;
  Index variable;
};

/// Puts a value in for a parameter. Each term of the inputs, times the value to the term's exponent, is added
/// to one coefficient of the new inputs.
struct Substitution {
  std::vector<Index> places;
  std::vector<Index> exponents;
};

/// What a step makes of the remainders of its matrix's targets.
namespace task {

/// Their reduced echelon form.
struct Echelon {};
/// They are the result.
struct Remainders {};
/// The linear relations between vectors of so many remainders each, of which so many depend on later ones.
struct Relations {
  Index components;
  Index dependent;
};
/// Sparse-FGLM. After the first start vector come its products with so many variables, and then with so many
/// divisors.
struct SparseFglm {
  ActionLayout action;
  Index coordinates;
  Index divisors;
};
/// FGLM, with a move for each monomial that it visits after 1.
struct Fglm {
  ActionLayout action;
  std::vector<Move> moves;
};
/// The squarefree part of one polynomial, whose columns have these exponents.
struct SquarefreePart {
  std::vector<Index> exponents;
};
/// The Hermite form of the relations between the start vectors, in this order unless it is empty.
struct HermiteForm {
  ActionLayout action;
  Index dimension;
  std::vector<Index> order;
};
/// Rational functions in one parameter, from replays of the program at so many points. The one target has the
/// terms of the inputs. For each output of the program, a denominator and the numerators have so many
/// coefficients.
struct Interpolation {
  /// The table of Lagrange's polynomials is square, and takes 256 MB for this many points.
  static constexpr std::size_t most_points = 8192;
  /// Each parameter multiplies the replays by its number of points, so more than these would never finish.
  static constexpr unsigned most_parameters = 8;

  Index points;
  Substitution substitution;
  std::vector<Index> lengths;
  std::shared_ptr<const Program> program;
};
/// The nilpotent elements, with a column for each monomial of the action.
struct Nilradical {
  ActionLayout action;
  std::vector<Index> columns;
};

/// The first polynomial is a modulus. The others, times its derivative, modulo it. The columns have these
/// exponents.
struct TimesDerivative {
  std::vector<Index> exponents;
};

}  // namespace task

/// The order of the alternatives is part of the checkpoint format.
using Task = std::variant<task::Echelon, task::Remainders, task::Relations, task::SparseFglm, task::Fglm,
                          task::SquarefreePart, task::HermiteForm, task::Interpolation, task::Nilradical,
                          task::TimesDerivative>;

/// Joins functions into one visitor of a variant.
template <class... Functions>
struct Overloaded : Functions... {
  using Functions::operator()...;
};
template <class... Functions>
Overloaded(Functions...) -> Overloaded<Functions...>;

/// One operation on coefficients, with the shape of its input and of its result. It holds no monomials and no
/// coefficients, so that it can be repeated modulo another prime.
struct Step {
  Task task;
  Matrix matrix;
  std::vector<Index> operands;  ///< The numbers of the coefficient blocks that the panels refer to.
  Index rows = 0;
  Index width = 0;
  std::vector<Index> pivots;
  std::vector<Cluster> clusters;
  Index first_output = 0;  ///< The clusters become the coefficient blocks with consecutive numbers from here.

  template <class Kind>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Kind>(task);
  }
};

/// A straight-line program on coefficient blocks. The first blocks are the input polynomials.
using Trace = std::vector<Step>;

}  // namespace saturation::core
