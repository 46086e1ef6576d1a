#pragma once

#include "numeric/actions/recurrences.hpp"
#include "numeric/linear/algebra.hpp"

namespace SATURATION_MODEL {

/// Coppersmith's block Berlekamp-Massey algorithm: the shortest recurrences between the rows of a sequence of
/// matrices, updated term by term so that the sequence can stop as soon as they hold.
class MatrixGenerator {
 public:
  MatrixGenerator(Algebra& algebra, std::size_t rows, std::size_t columns);

  /// Takes the next term, and returns whether the recurrences predicted it.
  bool add_term(ReducedRows term);

  [[nodiscard]] RecurrentSequence sequence() && {
    return {{recurrences().begin(), recurrences().end()}, std::move(terms_)};
  }

  /// One recurrence for each row.
  [[nodiscard]] Recurrences recurrences() const { return std::span(all_).first(rows_); }

 private:
  bool compute_discrepancies();
  void eliminate();

  Algebra& algebra_;
  std::size_t rows_;
  std::size_t columns_;
  std::vector<ReducedRows> terms_;
  std::vector<Recurrence> all_;  ///< The candidates, then one that has failed for each column.
  ReducedRows discrepancies_;
};

}  // namespace SATURATION_MODEL
