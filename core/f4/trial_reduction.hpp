#pragma once

#include <array>
#include <span>

#include "linalg/algebra.hpp"
#include "poly/monomial_table.hpp"
#include "poly/ring.hpp"

namespace saturation {

/// Reduces a few combinations of the targets while their matrix is being built, from the largest monomial
/// down. A monomial that cancels in all of them needs no reducer, and neither do those that it would bring.
class TrialReduction {
 public:
  /// What a term costs on the meter, with the usual few lanes.
  static constexpr double entry_cost = 12;

  /// A proof allows no random combinations, and so only a few targets.
  static bool applies(const Algebra& algebra, Index targets);

  TrialReduction(Algebra& algebra, const Ring& ring, const MonomialTable& columns, Index targets);

  /// Starts a row of a target, with a 1 in the column `lead` unless that is `no_index`. Targets come in
  /// order.
  void start_source(Index target, Index lead);
  /// The largest column that is left and has not cancelled, or `no_index`. It starts the row of its reducer.
  Index next_column();
  /// Terms of the row that was started last.
  void add(std::span<const Index> columns, const Element* coefficients);

  /// The work so far, less what the cancelled monomials are likely to save.
  [[nodiscard]] double net_cost() const { return net_cost_; }

  std::size_t sources = 0;  ///< The caller's count of the rows that it has added.

 private:
  struct Waiting {
    std::array<Word, 2> key;
    Index column;
  };
  [[nodiscard]] auto by_monomial();
  Accumulator* sums_of(Index column);
  void charge(double work);

  Algebra& algebra_;
  const Ring& ring_;
  const MonomialTable& columns_;
  std::array<OrderKey, 2> keys_;
  Index targets_;
  Index target_ = no_index;
  std::vector<Element> factors_;  ///< Of the current row, in each lane.
  std::vector<Waiting> heap_;
  std::vector<Index> slot_of_column_;
  std::vector<Index> free_slots_;
  std::vector<Accumulator> sums_;  ///< For each slot and lane.
  std::size_t ties_ = 0;  ///< Comparisons that the keys did not decide, and that are not charged yet.
  double net_cost_ = 0;
};

}  // namespace saturation
