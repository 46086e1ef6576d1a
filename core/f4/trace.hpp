#pragma once

#include "linalg/clusters.hpp"
#include "linalg/matrix.hpp"

namespace saturation {

struct Program;

/// One operation on coefficients, with the shape of its input and of its result. It holds no monomials and no
/// coefficients, so that it can be repeated modulo another prime.
struct Step {
  enum class Kind : Index {
    echelon,     ///< The echelon form of the targets' remainders.
    remainders,  ///< The remainder of each target.
    relations,   ///< Relations between the remainders; the parameters count components and relations.
    shape,       ///< Sparse-FGLM; the parameters describe the multiplication matrix.
    walk,        ///< FGLM; the parameters describe the multiplication matrices and the walk.
    squarefree,  ///< The squarefree part of one polynomial; the parameters are the exponents of the columns.
    hermite,  ///< Relations over the last variable; the parameters are its matrix, the dimension, and any new
              ///< order of the start vectors.
    interpolation,  ///< Rational functions from replays of `program` at many points; see
                    ///< `InterpolationLayout`.
  };
  Kind kind = Kind::echelon;
  Matrix matrix;
  std::vector<Index> operands;  ///< The numbers of the coefficient blocks that the panels refer to.
  std::vector<Index> parameters;

  Index rows = 0;
  Index width = 0;
  std::vector<Index> pivots;
  std::vector<Cluster> clusters;
  Index first_output = 0;  ///< The clusters become the coefficient blocks with consecutive numbers from here.
  std::shared_ptr<const Program> program;
};

/// A straight-line program on coefficient blocks. The first blocks are the input polynomials.
using Trace = std::vector<Step>;

}  // namespace saturation
