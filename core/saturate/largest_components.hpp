#pragma once

#include "f4/f4.hpp"

namespace saturation {

/// Looks for equations of low degree for the largest components of the zeros of I + J. These alone meet a
/// random fibre of their codimension, where a basis costs little since it has fewer variables. The equations
/// are what vanishes on enough fibres. Nothing about them is proved.
class LargestComponents {
 public:
  LargestComponents(Engine& engine, const Ring& ring, Rows ideal, Rows by)
      : engine_(engine), ring_(ring), generators_(concatenated(std::move(ideal), by)), by_(std::move(by)) {}

  /// Monic equations up to the least degree in which those of a fibre generate J, if that is below J's
  /// degree; otherwise none. Nothing if the calls so far have taken the `allowance`, and a later one can go
  /// on.
  std::optional<Rows> equations(double allowance);

 private:
  void start_fibre();
  Rows candidates(double budget);
  bool is_fibre_done();
  bool impose_fibre();

  Engine& engine_;
  const Ring& ring_;
  Rows generators_;
  Rows by_;
  std::size_t codimension_ = 0;  ///< The number of variables on a fibre.
  Rows values_;                  ///< The linear equations of the fibre.
  std::optional<F4> f4_;         ///< On the fibre.
  Rows equations_;               ///< What vanishes on the fibres so far.
  Degree bound_ = 0;             ///< On the degree of the equations.
  std::size_t expected_ = 0;     ///< The first fibre has so many equations.
  double spent_ = 0;
};

}  // namespace saturation
