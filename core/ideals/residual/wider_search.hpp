#pragma once

#include "ideals/saturate/searches.hpp"

namespace saturation::core {

/// Searches H : W for an ideal W with J inside H + W, by way of the sum of W's generators. That sum can
/// annihilate more than W does, so what it finds is held back until a check has passed.
class WiderSearch {
 public:
  WiderSearch(Engine& engine, const Ring& ring, Polynomials wider, const DirectSearch& own);

  [[nodiscard]] DirectSearch& sum() { return sum_; }
  [[nodiscard]] const Search::History& history() const { return sum_.history(); }
  /// Whether the sum has annihilated more than W. The search is then of no use.
  [[nodiscard]] bool has_misled() const { return has_misled_; }

  /// As for `Search`. A proof that H and the sum generate J may take this share of the search's work.
  Polynomials up_to(F4& f4, Degree bound, double budget, double share);
  /// Elements that an earlier search has found, and that only the present basis could confirm.
  Polynomials confirmed(F4& f4);
  void start_again();

 private:
  Engine& engine_;
  const Ring& ring_;
  Polynomials wider_;
  const Polynomials& by_;
  RabinowitschSearch sum_;
  Polynomials unconfirmed_;
  bool has_misled_ = false;
};

}  // namespace saturation::core
