#include "solutions/bernstein.hpp"

#include <algorithm>
#include <bit>
#include "call/rounding.hpp"

namespace saturation::core {

namespace {

constexpr mp_limb_t sign_of(mp_limb_t limb) {
  return static_cast<mp_limb_t>(static_cast<mp_limb_signed_t>(limb) >> (GMP_LIMB_BITS - 1));
}

/// Divides by 2^shift, which is below a limb, and rounds down.
void shift_down(mp_limb_t* target, const mp_limb_t* source, std::size_t width, unsigned shift) {
  if (shift == 0) {
    std::copy_n(source, width, target);
    return;
  }
  const mp_limb_t sign = sign_of(source[width - 1]);
  mpn_rshift(target, source, static_cast<mp_size_t>(width), shift);
  target[width - 1] |= sign << (GMP_LIMB_BITS - shift);
}

}  // namespace

// A coefficient over its binomial is a value of the polar form at 0 and infinity. Sums lead from there to its
// values at 1 and 2, and multiply an error by at most 3^count.
Bernstein::Bernstein(const std::vector<mpz_class>& coefficients, std::int64_t octave, std::size_t bits)
    : count_(coefficients.size()), guard_limbs_(divide_up(count_ * 8 / 5 + 8, GMP_LIMB_BITS)) {
  const auto place = [&](std::size_t i, std::int64_t exponent) {
    return exponent * static_cast<std::int64_t>(i);
  };
  std::int64_t largest = INT64_MIN;
  for (std::size_t i = 0; i < count_; ++i) {
    if (coefficients[i] != 0)
      largest = std::max(largest, static_cast<std::int64_t>(mpz_sizeinbase(coefficients[i].get_mpz_t(), 2)) +
                                      place(i, octave + 1));
  }
  width_ = guard_limbs_ + divide_up(bits, GMP_LIMB_BITS) + 1;
  limbs_.resize(count_ * width_, 0);
  const std::int64_t scale =
      static_cast<std::int64_t>((width_ - 1) * GMP_LIMB_BITS - std::bit_width(count_) - 2) - largest;
  mpz_class binomial = 1;
  mpz_class value;
  for (std::size_t i = 0; i < count_; binomial = binomial * (count_ - 1 - i) / (i + 1), ++i) {
    const std::int64_t shift = scale + place(i, octave);
    value = shift >= 0 ? mpz_class(coefficients[i] << shift) : mpz_class(coefficients[i] >> -shift);
    value /= binomial;
    mp_limb_t* const limbs = &limbs_[i * width_];
    std::copy_n(mpz_limbs_read(value.get_mpz_t()), mpz_size(value.get_mpz_t()), limbs);
    if (value < 0) mpn_neg(limbs, limbs, static_cast<mp_size_t>(width_));
  }
}

void Bernstein::settle(const Context& context) {
  if (guard_limbs_ == 0) return;
  *this = triangle(context, false).second.triangle(context, false).first.narrowed(guard_limbs_);
  error_ = 2;
}

/// De Casteljau's. A whole row is one long addition, so a carry may pass into a neighbour, as one more unit
/// of error. Averages are sums that are divided now and then, which the limb of the sign leaves room for.
std::pair<Bernstein, Bernstein> Bernstein::triangle(const Context& context, bool averages) const {
  constexpr unsigned rows_per_division = GMP_LIMB_BITS - 4;
  const std::uint64_t error = error_ + 2 * (count_ / rows_per_division + 2);
  std::pair parts(Bernstein(count_, width_, error), Bernstein(count_, width_, error));
  LargeVector<mp_limb_t> row = limbs_;
  LargeVector<mp_limb_t> next(row.size(), 0);
  unsigned owed = 0;
  for (std::size_t length = count_; length > 0; --length, row.swap(next)) {
    context.check_interrupt();
    if (owed == rows_per_division) {
      for (std::size_t i = 0; i < length; ++i) shift_down(&row[i * width_], &row[i * width_], width_, owed);
      owed = 0;
    }
    shift_down(&parts.first.limbs_[(count_ - length) * width_], row.data(), width_, owed);
    shift_down(&parts.second.limbs_[(length - 1) * width_], &row[(length - 1) * width_], width_, owed);
    if (length > 1)
      mpn_add_n(next.data(), row.data(), &row[width_], static_cast<mp_size_t>((length - 1) * width_));
    owed += averages ? 1 : 0;
  }
  return parts;
}

/// Without so many low limbs, and without the high ones that no coefficient needs.
Bernstein Bernstein::narrowed(std::size_t dropped) const {
  std::size_t end = dropped + 1;
  for (const mp_limb_t* limbs = limbs_.data(); limbs < limbs_.data() + limbs_.size(); limbs += width_) {
    std::size_t own = width_;
    while (own > end && limbs[own - 1] == sign_of(limbs[width_ - 1])) --own;
    end = own;
  }
  Bernstein result(count_, end - dropped + 1, error_);
  for (std::size_t i = 0; i < count_; ++i) {
    std::copy(&limbs_[i * width_ + dropped], limbs_.data() + i * width_ + end,
              &result.limbs_[i * result.width_]);
    result.limbs_[(i + 1) * result.width_ - 1] = sign_of(limbs_[(i + 1) * width_ - 1]);
  }
  return result;
}

std::pair<Bernstein, Bernstein> Bernstein::halves(const Context& context) const {
  const auto [left, right] = triangle(context, true);
  return {left.narrowed(0), right.narrowed(0)};
}

Bernstein::Signs Bernstein::signs() const {
  Signs signs;
  bool has_large = false;
  int last = 0;
  for (std::size_t i = 0; i < count_; ++i) {
    const mp_limb_t* const limbs = &limbs_[i * width_];
    const mp_limb_t fill = sign_of(limbs[width_ - 1]);
    const bool is_large =
        std::any_of(limbs + 1, limbs + width_, [&](mp_limb_t limb) { return limb != fill; });
    has_large = has_large || is_large;
    if (!is_large && (limbs[0] ^ fill) <= error_) {
      signs.are_certain = false;
      signs.may_become_certain = signs.may_become_certain && i > 0 && i + 1 < count_;
      continue;
    }
    const int sign = fill == 0 ? 1 : -1;
    signs.changes += std::exchange(last, sign) == -sign ? 1 : 0;
    if (i == 0) signs.first = sign;
  }
  signs.may_become_certain = signs.may_become_certain && has_large;
  return signs;
}

}  // namespace saturation::core
