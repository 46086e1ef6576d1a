#pragma once

#include "call/context.hpp"
#include "numeric/linear/coefficients.hpp"

namespace saturation::core {

/// Reduces a few combinations of the targets while their matrix is being built, from the largest monomial
/// down. A monomial that cancels in all of them needs no reducer, and neither do those that it would bring.
class Trial {
 public:
  /// What a term costs on the meter, with the usual few lanes.
  static constexpr double entry_cost = 12;

  /// A proof allows no random combinations, and so only a few targets.
  static bool applies(const Context& context, Index targets) {
    constexpr Index most_exact_lanes = 64;  // About what the random lanes cost in characteristic 2.
    return !context.proof() || targets <= most_exact_lanes;
  }

  virtual ~Trial() = default;

  /// Starts a row of a target, with a 1 in the column `lead` unless that is `no_index`. Targets come in
  /// order.
  virtual void start_source(Index target, Index lead) = 0;
  /// The largest column that is left and has not cancelled, or `no_index`. It starts the row of its reducer.
  virtual Index next_column() = 0;
  /// Terms of the row that was started last.
  virtual void add(std::span<const Index> columns, const Coefficients& block, Index row, Index start) = 0;

  /// The work so far, less what the cancelled monomials are likely to save.
  [[nodiscard]] double net_cost() const { return net_cost_; }

  std::size_t sources = 0;  ///< The caller's count of the rows that it has added.

 protected:
  double net_cost_ = 0;
};

}  // namespace saturation::core
