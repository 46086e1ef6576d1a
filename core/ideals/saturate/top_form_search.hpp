#pragma once

#include "ideals/saturate/elimination.hpp"

namespace saturation::core {

/// Searches H : f by way of the forms of highest degree, which are far shorter. If h f lies in H, the same
/// holds for those forms. A solution for the forms is then completed by its terms of lower degree, one degree
/// at a time, as in Hensel's lifting.
class TopFormSearch {
 public:
  TopFormSearch(Engine& engine, const Ring& ring, Polynomial by)
      : engine_(engine), ring_(ring), by_(std::move(by)) {}

  /// Elements with new leads; none only if there are none up to the degree. Nothing if the forms do not
  /// decide that within the budget, of which they may take this share before any is lifted.
  std::optional<Polynomials> up_to(F4& f4, Degree bound, double budget, double share);

  /// F4 has added these elements, all in the degree of its step.
  void follow(const Polynomials& added);

 private:
  void start(const Polynomials& basis);
  Polynomials lifted(const Polynomials& basis, const Polynomials& forms, double limit);

  Engine& engine_;
  const Ring& ring_;
  Polynomial by_;
  Polynomials monic_;  ///< The multiple of f with a lead.
  std::optional<Rabinowitsch> trick_;
  bool is_spent_ = false;
};

}  // namespace saturation::core
