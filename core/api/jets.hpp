#pragma once

#include "api/standard_basis.hpp"
#include "call/budget.hpp"

namespace saturation::core {

/// A germ may be simple where the whole ideal is hard. If I + m^k is the same for two values of k, it is I in
/// the local ring (Nakayama). This tries growing k beside the main work, with a share of that.
class Jets : public Referee {
 public:
  struct Found {
    GroebnerBasis basis;
    Ideal* of;
  };

  Jets(Context& context, const general::Space& space, Ideal& ideal, Options options);

  /// Whether the ordering is local, and there are enough generators for an isolated point.
  [[nodiscard]] bool may_succeed() const;
  /// Throws `Found`.
  void account(double work) override;

 private:
  /// The generators below the order, and the monomials of that order in each component.
  Ideal truncated(Budget& budget) const;

  Context& context_;
  OrderedTerms terms_;
  Ideal& ideal_;
  Options options_;
  std::uint32_t order_ = 1;
  std::optional<std::vector<OrderedTerms::Key>> last_leads_;
  double credit_ = 0;
  double needed_;  ///< For the next try.
};

}  // namespace saturation::core
