#include "solutions/isolation.hpp"
#include "solutions/roots.hpp"

namespace saturation::core {

namespace {

/// Abbott's quadratic refinement: the secant points at one of many equal parts, and signs decide whether it
/// is right.
class RealRoot : public Root {
 public:
  RealRoot(Context& context, const IntegerPolynomial& polynomial, Dyadic low, Dyadic high, int low_sign,
           std::shared_ptr<slong> loss)
      : context_(context),
        polynomial_(polynomial),
        ends_{End{std::move(low), {}}, End{std::move(high), {}}},
        low_sign_(low_sign),
        loss_(std::move(loss)) {}

  Ball ball(slong bits) override {
    for (;;) {
      Ball ball;
      arb_set_interval_arf(&ball->real, ends_[0].place, ends_[1].place,
                           arf_bits(ends_[0].place) + arf_bits(ends_[1].place) + 64);
      const slong known = arb_rel_accuracy_bits(&ball->real);
      if (known >= bits) return ball;
      step(std::max<slong>(known, 0), std::min(log_parts_, bits - known + 1));
    }
  }

 private:
  struct End {
    Dyadic place;
    RealBall value;  ///< Zero while it is not known.
  };

  /// With so many right bits, or exactly zero. `known` leading bits of the point agree with the root.
  RealBall value_at(const Dyadic& place, slong known, slong bits) {
    RealBall point;
    RealBall value;
    arb_set_arf(point, place);
    for (slong precision = std::max<slong>(*loss_, 0) + known + bits + 32;; precision *= 2) {
      context_.poll(Cost::limb, polynomial_->length * (precision / 8 + 50));
      require_memory(precision * 16);
      arb_fmpz_poly_evaluate_arb(value, polynomial_, point, precision);
      if (arb_is_exact(value) != 0) return value;
      if (arb_rel_accuracy_bits(value) < bits) continue;
      *loss_ = precision - arb_rel_accuracy_bits(value) - known;
      return value;
    }
  }

  /// Moves one end to a point between the two, and returns which.
  std::size_t cut(const Dyadic& place, slong known, slong bits) {
    End end{place, value_at(place, known, bits)};
    const int sign = arf_sgn(&end.value->mid);
    if (sign == 0) ends_[0] = end;
    const std::size_t side = sign == low_sign_ ? 0 : 1;
    ends_[side] = std::move(end);
    return side;
  }

  void step(slong known, slong log_parts) {
    const slong bits = 2 * log_parts + 8;  // The next step takes its secant through these values.
    for (End& end : ends_) {
      if (arb_is_zero(end.value) != 0) end.value = value_at(end.place, known, bits);
    }
    Dyadic ratio;
    arf_sub(ratio, &ends_[0].value->mid, &ends_[1].value->mid, bits, ARF_RND_NEAR);
    arf_div(ratio, &ends_[0].value->mid, ratio, bits, ARF_RND_NEAR);
    arf_mul_2exp_si(ratio, ratio, log_parts);
    Integer index;
    arf_get_fmpz(index.get(), ratio, ARF_RND_NEAR);
    Dyadic width;
    arf_sub(width, ends_[1].place, ends_[0].place, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(width, width, -log_parts);
    Dyadic place = ends_[0].place;
    arf_addmul_fmpz(place, width, index.get(), ARF_PREC_EXACT, ARF_RND_DOWN);

    const auto is_inside = [&] {
      return arf_cmp(ends_[0].place, place) < 0 && arf_cmp(place, ends_[1].place) < 0;
    };
    const std::size_t side =
        is_inside() ? cut(place, known + log_parts, bits) : (fmpz_is_zero(index.get()) != 0 ? 0 : 1);
    arf_addmul_si(place, width, side == 0 ? 1 : -1, ARF_PREC_EXACT, ARF_RND_DOWN);
    const bool has_hit = !is_inside() || cut(place, known + log_parts, bits) != side;
    log_parts_ = has_hit ? std::max(log_parts_, 2 * log_parts) : std::max<slong>(log_parts / 2, 1);
  }

  Context& context_;
  const IntegerPolynomial& polynomial_;
  std::array<End, 2> ends_;
  int low_sign_;
  std::shared_ptr<slong> loss_;  ///< The bits that cancelled in the last evaluation, at any root.
  slong log_parts_ = 2;
};

}  // namespace

// The numerator of a rational root divides the constant term. So once the variable is scaled by another odd
// prime, no point of a bisection is a root.
Roots real_roots(Context& context, const IntegerPolynomial& polynomial) {
  Roots roots;
  const slong zeros = coefficient(polynomial, 0) == 0 ? 1 : 0;
  if (zeros > 0) roots.push_back(std::make_unique<ZeroRoot>());
  if (polynomial->length <= 1 + zeros) return roots;
  mpz_class prime = 3;
  while (coefficient(polynomial, zeros) % prime == 0) mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t());
  const auto loss = std::make_shared<slong>(0);
  for (const int side : {-1, 1}) {
    std::vector<mpz_class> scaled;
    mpz_class power = 1;
    for (slong i = zeros; i < polynomial->length; ++i, power *= side * prime)
      scaled.emplace_back(power * coefficient(polynomial, i));
    for (const Isolated& interval : positive_roots(context, scaled)) {
      std::array<Dyadic, 2> ends;
      for (int i = 0; i < 2; ++i)
        arf_set_fmpz_2exp(ends[side > 0 ? i : 1 - i],
                          Integer(mpz_class(side * prime * (interval.numerator + i))).get(),
                          Integer(interval.exponent).get());
      roots.push_back(std::make_unique<RealRoot>(context, polynomial, ends[0], ends[1],
                                                 interval.first_sign * (zeros > 0 ? 1 : side), loss));
    }
  }
  return roots;
}

}  // namespace saturation::core
