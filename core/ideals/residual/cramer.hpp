// Elements of I : W by Cramer's rule. If generators of I are combinations of the k generators of W, each
// minor of order k of their cofactors multiplies W into I.
#pragma once

#include <optional>

#include <map>
#include "ideals/residual/cofactors.hpp"

namespace saturation::core {

/// A generator in the square of W has cofactors in W, and so has its minor with any k - 1 other columns. That
/// minor then gives a column for one more round, whose minors lie in I : W^2.
struct SecondRound {
  PolynomialMatrix general;  ///< The cofactors of the other generators.
  PolynomialMatrix second;   ///< The i-th column has the cofactors of the generator's i-th cofactor.
  Degree degree;             ///< Of the lowest minors, unless terms cancel.
};

struct Minors {
  Polynomials rows;  ///< Without leads.
  std::optional<SecondRound> second_round = std::nullopt;
  /// Whether all generators of I took part, and no round beyond the second applies. For general cofactors and
  /// a complete intersection W, the minors of both rounds then give the saturation.
  bool look_general = false;
};

/// The minors up to the degree `most`; none if they would take more work than `budget`. Nothing if they all
/// have a higher degree than `least`.
std::optional<Minors> minors_of_cofactors(Engine& engine, const Ring& ring, const Polynomials& ideal,
                                          const Polynomials& wider, Degree least, Degree most, double budget);

/// Without leads; none if they would take more work than `budget`.
Polynomials second_minors(Engine& engine, const Ring& ring, const SecondRound& round, double budget);

/// Whether W contains the generators of I, and none of their cofactors. The first minors then tend to give
/// the saturation.
bool has_general_cofactors(Engine& engine, const Ring& ring, const Polynomials& ideal,
                           const Polynomials& wider);

/// The minors of one run of F4SAT, from when they are computed until F4 is near their degree.
class CramersRule {
 public:
  CramersRule(Engine& engine, const Ring& ring, Polynomials ideal)
      : engine_(engine), ring_(ring), ideal_(std::move(ideal)) {}

  /// Sets the generators of W for the next first round.
  void aim_at(Polynomials wider) { wider_ = std::move(wider); }
  /// Their number, or 0 once that round is over.
  [[nodiscard]] std::size_t order() const { return wider_.size(); }
  [[nodiscard]] std::size_t generators() const { return ideal_.size(); }

  /// Each round waits until its lowest minors are within reach, since one far above the degree at which the
  /// basis closes would cost more than a search. The first returns whether it has brought any.
  bool first_round(Degree reach, double budget);
  void second_round(Degree reach, double budget);
  /// Of the minors that wait, or -1.
  [[nodiscard]] Degree highest_degree() const { return waiting_.empty() ? -1 : waiting_.rbegin()->first; }
  /// Hands those over that are within reach.
  Polynomials take(Degree reach);

  /// Whether the minors are likely to give the saturation, so that searches had better wait for a proof to
  /// fail.
  [[nodiscard]] bool may_suffice() const { return may_suffice_; }
  void have_not_sufficed() {
    may_suffice_ = false;
    second_round_.reset();
  }

 private:
  void keep(const Polynomials& minors);

  Engine& engine_;
  const Ring& ring_;
  Polynomials ideal_;
  Polynomials wider_;
  std::multimap<Degree, Polynomial> waiting_;
  std::optional<SecondRound> second_round_;
  bool may_suffice_ = false;
};

}  // namespace saturation::core
