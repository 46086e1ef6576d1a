#pragma once

#include "saturate/elimination.hpp"

namespace saturation {

/// Searches H : f by way of the forms of highest degree, which are far shorter. If h f lies in H, the same
/// holds for those forms. A solution for the forms is then completed by its terms of lower degree, one degree
/// at a time, as in Hensel's lifting.
class TopFormSearch {
 public:
  TopFormSearch(Engine& engine, const Ring& ring, Row by)
      : engine_(engine), ring_(ring), by_(std::move(by)) {}

  /// Elements with new leads; none only if there are none up to the degree. Nothing if the forms do not
  /// decide that within the budget.
  std::optional<Rows> up_to(F4& f4, Degree bound, double budget);

  /// F4 has added these elements, all in the degree of its step.
  void follow(const Rows& added);

 private:
  void start(const Rows& basis);
  Rows lifted(const Rows& basis, const Rows& forms, double limit);

  Engine& engine_;
  const Ring& ring_;
  Row by_;
  Rows monic_;  ///< The multiple of f with a lead.
  std::optional<Rabinowitsch> trick_;
  bool is_spent_ = false;
};

}  // namespace saturation
