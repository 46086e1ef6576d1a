// Rational functions in one parameter, from replays of a program at many values of it.
#pragma once

#include "fglm/univariate.hpp"
#include "replay/program.hpp"

namespace saturation {

/// Puts a value in for the parameter. Each term of the inputs, times the value to the term's exponent, is
/// added to one coefficient of the new inputs.
struct Substitution {
  std::vector<Index> places;
  std::vector<Index> exponents;

  /// The first `count` coefficients, which must include all places.
  [[nodiscard]] std::vector<Element> at(const Field& field, const Element* terms, Element point,
                                        std::size_t count) const;
};

/// The table of Lagrange's polynomials is square, and takes 256 MB for this many points.
constexpr std::size_t most_points = 8192;

/// Each parameter multiplies the replays by its number of points, so more than these would never finish.
constexpr unsigned most_interpolated = 8;

struct Interpolation {
  /// For each output of the program, the common denominator of its coefficients, and then their numerators.
  std::vector<Univariate> polynomials;
  std::size_t points = 0;

  /// The polynomials of each output as one row, in which each has so many columns, from its constant up.
  /// Nothing if one needs more.
  [[nodiscard]] std::optional<ReducedRows> as_rows(const Program& program,
                                                   std::span<const Index> lengths) const;
};

/// Takes at least `least` random points, and more until the functions are determined. Nothing if that needs
/// over `most`, or if most points do not follow the trace.
std::optional<Interpolation> interpolate(Algebra& algebra, const Program& program,
                                         const Substitution& substitution, const Element* terms,
                                         std::size_t least, std::size_t most);

/// What a step of interpolation holds beside its program. Its one target has the terms.
struct InterpolationLayout {
  Index points = 0;
  Substitution substitution;
  std::vector<Index> lengths;

  [[nodiscard]] std::vector<Index> written() const;
  /// Nothing unless the parameters fit the step's matrix and program.
  static std::optional<InterpolationLayout> read(const Step& step);
};

/// Repeats such a step on the remainder of its target.
std::optional<ReducedRows> repeat_interpolation(Algebra& algebra, const Step& step, const ReducedRows& terms);

}  // namespace saturation
