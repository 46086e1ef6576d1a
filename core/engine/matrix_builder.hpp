#pragma once

#include "engine/polynomial.hpp"
#include "monomials/divisors.hpp"
#include "monomials/monomial_table.hpp"
#include "numeric/models/arithmetic.hpp"
#include "steps/matrix.hpp"

namespace saturation::core {

/// Polynomials with leads, in the order in which symbolic preprocessing tries them.
class Basis {
 public:
  Basis(const Ring& ring, Polynomials elements = {});

  [[nodiscard]] const Polynomials& elements() const { return elements_; }
  [[nodiscard]] const Divisors& leads() const { return leads_; }
  /// The places that their tails take.
  [[nodiscard]] std::size_t entries() const { return entries_; }

 private:
  Polynomials elements_;
  Divisors leads_;
  std::size_t entries_ = 0;
};

/// A matrix with its coefficients and the monomials of its free columns.
struct MacaulayMatrix {
  Matrix shape;
  Operands operands;
  MonomialList free_monomials;
};

/// One target that has the coefficients of all inputs, one after another.
MacaulayMatrix side_by_side(const Ring& ring, const Polynomials& inputs);

/// Symbolic preprocessing. The rows and reducers must outlive the matrix.
class MatrixBuilder {
 public:
  MatrixBuilder(Context& context, Arithmetic& arithmetic, const Ring& ring, const Basis& reducers);

  /// A guess that spares the tables most of their growing.
  void expect(std::size_t columns, std::size_t panels);

  /// Starts a new target, which is zero until something is added to it.
  void new_target() { ++matrix_.targets; }
  /// Adds multiplier * row, or its tail alone, to the last target.
  void add(const Polynomial& row, const Word* multiplier, bool tail_only = false);
  /// A new target for each row.
  void add_each(std::span<const Polynomial> rows);

  /// Finds a reducer for every monomial that has one. A monomial that cancels in the reduction of every
  /// target may stay a free column instead.
  MacaulayMatrix symbolic_preprocessing() &&;

 private:
  void make_key(const Polynomial& row, Word* key) const;
  [[nodiscard]] const Block& block_of(Index panel) const;
  Index panel_for(const Polynomial& row);
  Index* open_panel(Index panel, Index* columns);
  void open_panels();
  [[nodiscard]] bool widen_panel(Index panel, Index start);
  void fill_panels();
  [[nodiscard]] double weight_of_column() const;
  void resize_panels();
  void add_reducer(Index column, const Polynomial& row);
  void add_reducers(std::size_t begin, std::size_t end);
  void add_tail(Trial& trial, const MatrixRow& row);
  bool add_needed_reducers(Trial& trial, std::size_t examined, double allowance);

  Arithmetic& arithmetic_;
  Context& context_;
  const Ring& ring_;
  const Basis& reducers_;
  MonomialTable columns_;
  Matrix matrix_;
  Operands operands_;
  MonomialTable panel_keys_;        ///< For each panel, its multiplier followed by the address of its block.
  LargeVector<Index> filled_from_;  ///< For each panel.
  LargeVector<Index> unfilled_;     ///< The panels that have been widened, with `no_index` in between.
  LargeVector<MonomialTable::Products> runs_;
  LargeVector<Index> reducer_of_;  ///< For each column up to the last that has a reducer.
  std::vector<Word> key_;
  std::vector<Word> product_;
};

}  // namespace saturation::core
