#include "solutions/boxes.hpp"

#include <numeric>

#include "solutions/common_divisor.hpp"
#include "solutions/roots.hpp"

namespace saturation::core {

namespace {

mpq_class as_rational(const Dyadic& value) {
  Integer mantissa;
  Integer exponent;
  arf_get_fmpz_2exp(mantissa.get(), exponent.get(), value);
  const slong shift = fmpz_get_si(exponent.get());
  const mpq_class result(mantissa.to_mpz());
  return shift >= 0 ? mpq_class(result << shift) : mpq_class(result >> -shift);
}

void append_side(Coordinate& coordinate, const arb_struct& part, slong bits) {
  Dyadic end;
  arb_get_lbound_arf(end, &part, bits);
  coordinate.push_back(as_rational(end));
  arb_get_ubound_arf(end, &part, bits);
  coordinate.push_back(as_rational(end));
}

bool meet(const Point& left, const Point& right) {
  for (std::size_t i = 0; i < left.size(); ++i) {
    for (std::size_t j = 0; j < left[i].size(); j += 2) {
      if (left[i][j + 1] < right[i][j] || right[i][j + 1] < left[i][j]) return false;
    }
  }
  return true;
}

class Evaluator {
 public:
  Evaluator(Context& context, const RationalRepresentation& points, bool is_complex)
      : context_(context),
        points_(points),
        is_complex_(is_complex),
        powers_(points.eliminant->length),
        rounded_(points.numerators.size() + 1),
        zeros_(points.numerators.size()) {}

  /// Each coordinate has so many right bits, and two more for the rounding of its ends.
  Point box(Root& root, slong bits) {
    std::vector<Ball> values(points_.numerators.size());
    std::vector<bool> is_zero;
    for (const IntegerPolynomial& numerator : points_.numerators) is_zero.push_back(numerator->length == 0);
    for (slong precision = loss_ + bits + 24;;) {
      context_.poll(Cost::limb, static_cast<slong>(values.size() * powers_.size()) * (precision / 8 + 50));
      require_memory(powers_.size() * precision);
      _acb_vec_set_powers(powers_.front(), root.ball(precision), std::ssize(powers_), precision);
      if (precision > rounded_bits_) round_coefficients(2 * precision);
      const Ball below = value_of(rounded_.back(), precision);
      slong least = acb_rel_accuracy_bits(below);
      for (std::size_t i = 0; i < values.size() && least > bits / 2; ++i) {
        if (is_zero[i]) continue;
        acb_div(values[i], value_of(rounded_[i], precision), below, precision);
        if (acb_contains_zero(values[i]) != 0 && (is_zero[i] = vanishes(i, root, precision)))
          acb_zero(values[i]);
        least = std::min(least, acb_rel_accuracy_bits(values[i]));
      }
      if (least >= bits + 4) {
        // The next root tends to lose about as much. One tiny coordinate says little about the others.
        loss_ =
            std::clamp<slong>(precision - std::min(least, precision), 0, 2 * loss_ + 8 * std::ssize(powers_));
        break;
      }
      precision += least > 2 ? bits - least + 24 : precision / 2;
    }
    Point point;
    for (const Ball& value : values) {
      append_side(point.emplace_back(), value->real, bits + 4);
      if (is_complex_) append_side(point.back(), value->imag, bits + 4);
    }
    return point;
  }

 private:
  /// The coefficients are mostly far longer than the precision, and each product would shift all their limbs.
  void round_coefficients(slong bits) {
    for (std::size_t i = 0; i < rounded_.size(); ++i) {
      const IntegerPolynomial& polynomial =
          i < points_.numerators.size() ? points_.numerators[i] : points_.denominator;
      context_.check_interrupt();
      require_memory(polynomial->length * std::min(bits, std::abs(fmpz_poly_max_bits(polynomial))) / 4);
      rounded_[i].resize(polynomial->length);
      for (slong j = 0; j < polynomial->length; ++j)
        acb_set_round_fmpz(rounded_[i][j], polynomial->coeffs + j, bits);
    }
    rounded_bits_ = bits;
  }

  Ball value_of(const std::vector<Ball>& coefficients, slong precision) {
    static_assert(sizeof(Ball) == sizeof(acb_struct));
    context_.check_interrupt();
    Ball value;
    acb_dot(value, nullptr, 0, powers_.front(), 1, coefficients.front(), 1, std::ssize(coefficients),
            precision);
    return value;
  }

  /// The root is one of the common divisor with the numerator or of its cofactor, and a ball rules the other
  /// out.
  bool vanishes(std::size_t variable, Root& root, slong precision) {
    std::vector<IntegerPolynomial>& parts = zeros_[variable];
    if (parts.empty()) {
      parts.resize(2);
      parts[0] = common_divisor(context_, points_.eliminant, points_.numerators[variable]);
      fmpz_poly_div(parts[1], points_.eliminant, parts[0]);
    }
    for (Ball value;; precision *= 2) {
      for (const bool is_cofactor : {false, true}) {
        arb_fmpz_poly_evaluate_acb(value, parts[is_cofactor ? 1 : 0], root.ball(precision), precision);
        if (acb_contains_zero(value) == 0) return is_cofactor;
      }
    }
  }

  Context& context_;
  const RationalRepresentation& points_;
  bool is_complex_;
  std::vector<Ball> powers_;
  std::vector<std::vector<Ball>> rounded_;  ///< The numerators, and then the denominator.
  slong rounded_bits_ = 0;
  std::vector<std::vector<IntegerPolynomial>> zeros_;  ///< For each variable, once it is needed.
  slong loss_ = 0;                                     ///< The bits that cancel.
};

}  // namespace

std::vector<Point> boxes_of(Context& context, const RationalRepresentation& points, const Wanted& wanted) {
  constexpr std::size_t boxes_between_reports = 256;
  const bool is_complex = wanted.over == Over::complex;
  const Roots roots = (is_complex ? complex_roots : real_roots)(context, points.eliminant);
  context.report(roots.size(), is_complex ? " complex" : " real", " roots of ", points.eliminant->length - 1,
                 " isolated");
  Evaluator evaluator(context, points, is_complex);
  std::vector<Point> boxes;
  std::vector<slong> bits(roots.size(), wanted.bits);
  for (std::size_t i = 0; i < roots.size(); ++i) {
    boxes.push_back(evaluator.box(*roots[i], bits[i]));
    // A finer box need not lie in the coarser one, so each is compared with all others.
    for (std::vector<std::size_t> changed{i}; !changed.empty();) {
      const std::size_t own = changed.back();
      const auto other = std::ranges::find_if(
          boxes, [&](const Point& box) { return &box != &boxes[own] && meet(box, boxes[own]); });
      if (other == boxes.end()) {
        changed.pop_back();
        continue;
      }
      const std::size_t partner = other - boxes.begin();
      const std::size_t coarser = bits[partner] < bits[own] ? partner : own;
      boxes[coarser] = evaluator.box(*roots[coarser], bits[coarser] *= 2);
      changed.push_back(coarser);
    }
    if (boxes.size() % boxes_between_reports == 0 || boxes.size() == roots.size())
      context.report(boxes.size(), " boxes of ", roots.size());
  }
  std::erase_if(boxes, [&](const Point& box) {
    return wanted.over == Over::positive &&
           std::ranges::any_of(box, [](const Coordinate& side) { return side.front() <= 0; });
  });
  return boxes;
}

}  // namespace saturation::core
