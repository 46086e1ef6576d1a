#pragma once

#include "groebner/f4.hpp"

namespace saturation::core {

/// Looks for equations of low degree for the largest components of the zeros of I + J. These alone meet a
/// random fibre of their codimension, where a basis costs little since it has fewer variables. The equations
/// are what vanishes on enough fibres. Nothing about them is proved.
class LargestComponents {
 public:
  /// An allowance counts `once_seen` times after a fibre has shown equations.
  LargestComponents(Engine& engine, const Ring& ring, Polynomials ideal, Polynomials by, double once_seen)
      : engine_(engine),
        ring_(ring),
        generators_(concatenated(std::move(ideal), by)),
        by_(std::move(by)),
        once_seen_(once_seen) {}

  /// Monic equations up to the least degree in which those of a fibre generate J, if that is below J's
  /// degree; otherwise none. Nothing if the calls so far have taken the `allowance`, and a later one can go
  /// on.
  std::optional<Polynomials> equations(double allowance);

 private:
  void start_fibre();
  Polynomials candidates(double budget);
  bool is_fibre_done();
  bool impose_fibre();

  Engine& engine_;
  const Ring& ring_;
  Polynomials generators_;
  Polynomials by_;
  double once_seen_;
  std::size_t codimension_ = 0;  ///< The number of variables on a fibre.
  Polynomials values_;           ///< The linear equations of the fibre.
  std::optional<F4> f4_;         ///< On the fibre.
  Polynomials equations_;        ///< What vanishes on the fibres so far.
  Degree bound_ = 0;             ///< On the degree of the equations.
  std::size_t expected_ = 0;     ///< The first fibre has so many equations.
  double spent_ = 0;
};

}  // namespace saturation::core
