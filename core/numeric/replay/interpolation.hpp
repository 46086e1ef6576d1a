// Rational functions in one parameter, from replays of a program at many values of it.
#pragma once

#include "numeric/actions/univariate.hpp"
#include "numeric/replay/replay.hpp"

namespace saturation::core {

/// A value of the parameter, and the coefficients that the inputs have there, one after another.
struct SamplePoint {
  Residue value;
  std::vector<Residue> inputs;
};
/// `terms` are the coefficients that the substitution reads, and its places lie below `count`.
SamplePoint random_point(Algebra& algebra, const Substitution& substitution, std::span<const Residue> terms,
                         std::size_t count);

struct Interpolation {
  /// For each output of the program, the common denominator of its coefficients, and then their numerators.
  std::vector<Univariate> polynomials;
  std::size_t points = 0;

  [[nodiscard]] std::vector<Residue> values_at(Algebra& algebra, Residue point) const;

  /// The polynomials of each output as one row, in which each has so many columns, from its constant up.
  /// Nothing if one needs more.
  [[nodiscard]] std::optional<ReducedRows> as_rows(const Program& program,
                                                   std::span<const Index> lengths) const;
};

/// Takes at least `least` random points, and more until the functions are determined. Nothing if that needs
/// over `most`, or if most points do not follow the trace.
std::optional<Interpolation> interpolate(Algebra& algebra, const Program& program,
                                         const Substitution& substitution, std::span<const Residue> terms,
                                         std::size_t least, std::size_t most);

/// Repeats such a task on the remainder of its target.
std::optional<ReducedRows> repeat_interpolation(Algebra& algebra, const task::Interpolation& task,
                                                const ReducedRows& terms);

}  // namespace saturation::core
