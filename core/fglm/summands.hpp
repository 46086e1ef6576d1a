// A symmetry that scales the variables, such as x -> -x, makes a multiplication matrix a direct sum.
#pragma once

#include <span>

#include "linalg/algebra.hpp"
#include "linalg/reduced_rows.hpp"

namespace saturation {

/// Dense rows of a multiplication matrix that share no column with its other dense rows.
struct Summand {
  std::vector<Index> monomials;  ///< Those whose products the rows are, ascending.
  std::vector<Index> columns;    ///< Ascending.
  ReducedRows forms;             ///< The rows, in these columns alone.

  /// Adds the summand's part of each row's product. Only the first `width` coordinates of both count.
  void add_products(Algebra& algebra, std::span<Element* const> rows, std::span<Element* const> products,
                    Index width) const;
};

/// The summands of the products `forms` of the ascending monomials; none if they would save little.
std::vector<Summand> summands_of(Algebra& algebra, std::span<const Index> monomials,
                                 std::span<const Element* const> forms, Index width);

}  // namespace saturation
