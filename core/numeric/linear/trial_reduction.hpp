#pragma once

#include <array>
#include <span>

#include "monomials/monomial_table.hpp"
#include "monomials/ring.hpp"
#include "numeric/linear/algebra.hpp"
#include "numeric/linear/trial.hpp"

namespace SATURATION_MODEL {

class TrialReduction final : public Trial {
 public:
  TrialReduction(Algebra& algebra, const Ring& ring, const MonomialTable& columns, Index targets);

  void start_source(Index target, Index lead) override;
  Index next_column() override;
  void add(std::span<const Index> columns, const Coefficients& block, Index row, Index start) override {
    add(columns, values_of(block, row) + start);
  }

 private:
  struct Waiting {
    std::array<Word, 2> key;
    Index column;
  };
  [[nodiscard]] auto by_monomial();
  void add(std::span<const Index> columns, const Element* coefficients);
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
};

}  // namespace SATURATION_MODEL
