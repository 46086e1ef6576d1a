// The points of a saturation. docs/solutions.md says what is promised.
#pragma once

#include "saturation/general.hpp"

#pragma GCC visibility push(default)
namespace saturation {

/// A rational univariate representation. The points have f(u) = 0 and x_i = g_i(u) / g(u), one for each root
/// of f. All but u are written in the ring's last variable. Without points, f is 1.
struct Representation {
  Polynomial form;         ///< u, which is linear.
  Polynomial eliminant;    ///< f, which is squarefree.
  Polynomial denominator;  ///< g, a multiple of its derivative.
  std::vector<Polynomial> numerators;
};

/// Which points are wanted. Those beyond the ring's own field need the rationals.
enum class Over { field, real, positive, complex };

struct Wanted {
  Over over = Over::field;
  /// A side of a box is at most 2^-bits times the size of the coordinate.
  std::uint32_t bits = 64;
};

/// In the ring's field: the number, or in an extension its coefficients from the constant up. For a real
/// point: the two ends of an interval. For a complex one: those of the real part, and those of the imaginary
/// part.
using Coordinate = std::vector<mpq_class>;
using Point = std::vector<Coordinate>;

// These take the rationals and finite fields, and throw `Error` if I : J^infinity has infinitely many points.

Representation rur_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                      const Options& options = {});

/// Each point once, in increasing order of the first numbers. Boxes are disjoint, and each holds one of the
/// wanted points.
std::vector<Point> solve_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                            const Wanted& wanted, const Options& options = {});

namespace general {

Representation rur_f4(const Space& space, const Ideal& ideal, const Ideal& by, const Options& options = {});
std::vector<Point> solve_f4(const Space& space, const Ideal& ideal, const Ideal& by, const Wanted& wanted,
                            const Options& options = {});

}  // namespace general
}  // namespace saturation
#pragma GCC visibility pop
