#pragma once

#include "call/context.hpp"
#include "saturation/solutions.hpp"
#include "solutions/balls.hpp"

namespace saturation::core {

/// A `Representation` over the rationals, in FLINT's terms.
struct RationalRepresentation {
  /// From the answer to `Operation::representation`. That is for a further last variable which equals the
  /// form, unless the form is the last variable itself.
  RationalRepresentation(std::vector<std::int64_t> linear, const GroebnerBasis& lifted);
  explicit RationalRepresentation(const Representation& written);

  [[nodiscard]] Representation written() const;

  /// Whether it describes as many distinct points as f has roots, at which I vanishes and J does not. This is
  /// exact.
  [[nodiscard]] bool solves(Context& context, const Ideal& ideal, const Ideal& by) const;

  [[nodiscard]] std::vector<Point> rational_points(Context& context) const;

  std::vector<std::int64_t> form;
  IntegerPolynomial eliminant;
  IntegerPolynomial denominator;
  std::vector<IntegerPolynomial> numerators;
};

inline bool is_last_variable(const std::vector<std::int64_t>& form) {
  return form.back() == 1 &&
         std::all_of(form.begin(), form.end() - 1, [](std::int64_t value) { return value == 0; });
}

}  // namespace saturation::core
