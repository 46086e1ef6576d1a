#include <cmath>
#include <numbers>
#include "solutions/roots.hpp"

namespace saturation::core {

namespace {

constexpr slong rough = 60;  ///< The precision of sums that only steer.

/// An approximation, with a disc around it that holds a root.
class Disc {
 public:
  Disc(Context& context, const IntegerPolynomial& polynomial,
       std::shared_ptr<const IntegerPolynomial> derivative, Ball start)
      : centre(std::move(start)),
        context_(&context),
        polynomial_(&polynomial),
        derivative_(std::move(derivative)) {}

  /// Newton's correction with so many right bits. Some root lies within the degree times its size.
  Ball correction(slong bits) {
    Ball value;
    Ball slope;
    for (;; precision_ += precision_ / 2) {
      context_->poll(Cost::limb, (*polynomial_)->length * (precision_ + 400));
      require_memory(precision_ * 32);
      arb_fmpz_poly_evaluate_acb(value, *polynomial_, centre, precision_);
      arb_fmpz_poly_evaluate_acb(slope, *derivative_, centre, precision_);
      if (acb_is_zero(slope) != 0) {
        arb_add_error_2exp_si(&centre->real, -precision_);
        arb_get_ubound_arf(&centre->real.mid, &centre->real, ARF_PREC_EXACT);
        acb_get_mid(centre, centre);
      }
      acb_div(value, value, slope, precision_);
      if (acb_is_finite(value) != 0 && acb_rel_accuracy_bits(value) >= bits) break;
    }
    acb_get_mag(radius, value);
    mag_mul_ui(radius, radius, (*polynomial_)->length - 1);
    return value;
  }

  void move(const Ball& step) {
    // At a centre with few bits the correction is right at a low precision, to which the sum would be rounded
    // back.
    Ball size = centre;
    Bound length;
    acb_get_mag(length, step);
    acb_add_error_mag(size, length);
    if (acb_is_zero(step) == 0) precision_ = std::max(precision_, acb_rel_accuracy_bits(size) + rough);
    acb_sub(centre, centre, step, precision_);
    acb_get_mid(centre, centre);
  }

  Ball centre;
  Bound radius;
  bool is_settled = false;

 private:
  Context* context_;
  const IntegerPolynomial* polynomial_;
  std::shared_ptr<const IntegerPolynomial> derivative_;
  slong precision_ = 128;
};

/// Far from all others, so that Newton's method converges to it, and that its mirror image is itself or
/// another.
class ComplexRoot : public Root {
 public:
  explicit ComplexRoot(Disc disc) : disc_(std::move(disc)) {
    RealBall height;
    arb_set(height, &disc_.centre->imag);
    arb_add_error_mag(height, disc_.radius);
    is_real_ = arb_contains_zero(height) != 0;
  }

  Ball ball(slong bits) override {
    for (;;) {
      Ball ball = disc_.centre;
      acb_add_error_mag(ball, disc_.radius);
      if (is_real_) arb_zero(&ball->imag);
      const slong known = acb_rel_accuracy_bits(ball);
      if (known >= bits) return ball;
      disc_.move(disc_.correction(std::clamp<slong>(known, 0, bits - known) + 32));
      disc_.correction(8);
    }
  }

 private:
  Disc disc_;
  bool is_real_;
};

/// Bini's: for each edge of the Newton polygon, as many points as it is long on the circle that its slope
/// gives.
std::vector<Ball> starting_points(const IntegerPolynomial& polynomial) {
  const auto height = [&](slong i) { return static_cast<double>(fmpz_bits(polynomial->coeffs + i)); };
  const auto slope = [&](slong from, slong to) {
    return (height(to) - height(from)) / static_cast<double>(to - from);
  };
  std::vector<slong> hull;
  for (slong i = 0; i < polynomial->length; ++i) {
    if (height(i) == 0) continue;
    while (hull.size() > 1 && slope(hull[hull.size() - 2], hull.back()) <= slope(hull.back(), i))
      hull.pop_back();
    hull.push_back(i);
  }
  std::vector<Ball> points(hull.front());
  for (std::size_t edge = 1; edge < hull.size(); ++edge) {
    const double size = -slope(hull[edge - 1], hull[edge]);
    const slong count = hull[edge] - hull[edge - 1];
    for (slong i = 0; i < count; ++i) {
      // The turn breaks all symmetry between the circles and about the axes.
      const double angle = 2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(count) +
                           std::numbers::phi * static_cast<double>(edge);
      const double radius = std::exp2(size - std::floor(size));
      acb_set_d_d(points.emplace_back(), radius * std::cos(angle), radius * std::sin(angle));
      acb_mul_2exp_si(points.back(), points.back(), std::lround(std::floor(size)));
    }
  }
  return points;
}

/// The sum of the reciprocal distances to the other centres, and a bound on the largest of them.
std::pair<Ball, Bound> repulsion(const std::vector<Disc>& discs, const Disc& own) {
  std::pair<Ball, Bound> result;
  Ball term;
  Bound size;
  for (const Disc& other : discs) {
    if (&other == &own) continue;
    acb_sub(term, own.centre, other.centre, rough);
    acb_inv(term, term, rough);
    acb_get_mag(size, term);
    mag_max(result.second, result.second, size);
    if (acb_is_finite(term) != 0) acb_add(result.first, result.first, term, rough);
  }
  return result;
}

}  // namespace

// Aberth's iteration, each root at the precision that it needs. As many disjoint discs as the degree hold one
// root each.
Roots complex_roots(Context& context, const IntegerPolynomial& polynomial) {
  constexpr int separation =
      5;  // With radii of 2^-5 of the distances, Newton's method converges from the centres.
  Roots roots;
  if (polynomial->length <= 1) return roots;
  const auto derivative = std::make_shared<IntegerPolynomial>();
  fmpz_poly_derivative(*derivative, polynomial);
  std::vector<Disc> discs;
  for (Ball& start : starting_points(polynomial))
    discs.emplace_back(context, polynomial, derivative, std::move(start));
  const auto is_alone = [&](const Disc& disc, Bound nearness) {
    mag_mul(nearness, nearness, disc.radius);
    return mag_cmp_2exp_si(nearness, -separation) < 0;
  };
  for (std::size_t round = 1, open = discs.size(); open > 0; ++round) {
    for (Disc& disc : discs) {
      if (disc.is_settled) continue;
      const Ball newton = disc.correction(16);
      auto [step, nearness] = repulsion(discs, disc);
      if ((disc.is_settled = is_alone(disc, nearness))) continue;
      acb_mul(step, step, newton, rough);
      acb_sub_ui(step, step, 1, rough);
      acb_get_mid(step, step);
      acb_div(step, newton, step, rough);
      acb_neg(step, step);
      disc.move(acb_is_finite(step) != 0 ? step : newton);
    }
    // Others may have come near a disc since it settled.
    if (std::ranges::all_of(discs, &Disc::is_settled)) {
      for (Disc& disc : discs) {
        context.check_interrupt();
        disc.is_settled = is_alone(disc, repulsion(discs, disc).second);
      }
    }
    open = std::ranges::count(discs, false, &Disc::is_settled);
    if (round % 16 == 0)
      context.report("complex roots: ", discs.size() - open, " of ", discs.size(), " isolated");
  }
  for (Disc& disc : discs) roots.push_back(std::make_unique<ComplexRoot>(std::move(disc)));
  return roots;
}

}  // namespace saturation::core
