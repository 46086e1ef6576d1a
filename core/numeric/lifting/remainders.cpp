#include "numeric/lifting/remainders.hpp"

#include <flint/fmpq.h>

#include <array>
#include <cmath>
#include <numeric>

#include "numeric/linear/algebra.hpp"

namespace saturation::core {

/// The digits of M / p for each prime p, and of their product M. An integer is a combination of these with
/// one word for each, so many integers are one matrix product. That is quadratic, but up to some hundreds of
/// primes faster than a product tree, and threads can run it without GMP's allocator.
class Remainders::Cofactors {
 public:
  static constexpr unsigned digit_bits = 24;
  /// So many products of a digit and a residue below 2^30, both of least absolute value, fit a sum.
  static constexpr std::size_t most_primes = 2000;

  Cofactors(Context& context, std::span<const mp_limb_t> primes, const mpz_class& modulus)
      : width_(mpz_sizeinbase(modulus.get_mpz_t(), 2) / digit_bits + 2),
        digits_((primes.size() + 1) * width_, context.arena()),
        fields_(primes.begin(), primes.end()),
        inverses_(primes.size()) {
    // These functions of GMP's allocate nothing.
    const auto size = static_cast<mp_size_t>(mpz_size(modulus.get_mpz_t()));
    context.parallel_ranges(primes.size(), light_grain / width_, [&](std::size_t begin, std::size_t end) {
      std::vector<mp_limb_t> limbs(size);
      for (std::size_t i = begin; i < end; ++i) {
        mpn_divexact_1(limbs.data(), mpz_limbs_read(modulus.get_mpz_t()), size, primes[i]);
        mpz_t cofactor;
        write_digits(mpz_roinit_n(cofactor, limbs.data(), size), i);
        inverses_[i] = fields_[i].inverse(
            fields_[i].reduce(static_cast<Accumulator>(mpn_mod_1(limbs.data(), size, primes[i]))));
      }
    });
    write_digits(modulus.get_mpz_t(), primes.size());
  }

  void combine(Context& context, const Kernels& kernels, std::span<Element* const> residues,
               std::size_t first, const std::vector<mp_limb_t>& scales, std::span<mpz_class> values) const {
    const auto size = static_cast<mp_size_t>(width_ * digit_bits / GMP_LIMB_BITS + 1);
    std::vector<mp_limb_t*> limbs;
    for (mpz_class& value : values) limbs.push_back(mpz_limbs_write(value.get_mpz_t(), size));
    std::vector<mp_size_t> signs(values.size());
    std::vector<std::uint32_t> columns(width_);
    std::iota(columns.begin(), columns.end(), 0);

    context.parallel_for(divide_up(values.size(), most_lanes), [&](std::size_t batch, unsigned) {
      context.check_interrupt();
      const std::size_t begin = batch * most_lanes;
      const std::size_t count = std::min(most_lanes, values.size() - begin);
      Buffer<Accumulator> multipliers((fields_.size() + 1) * most_lanes, context.arena());
      std::vector<ScaledRow> rows;
      std::array<double, most_lanes> quotients{};
      for (std::size_t i = 0; i <= fields_.size(); ++i) {
        Accumulator* const lanes = &multipliers[i * most_lanes];
        rows.push_back({&digits_[i * width_], lanes});
        if (i == fields_.size()) {
          std::ranges::transform(quotients, lanes, [](double quotient) { return -std::llround(quotient); });
          break;
        }
        const Accumulator factor = fields_[i].reduce(inverses_[i] * static_cast<Accumulator>(scales[i]));
        for (std::size_t lane = 0; lane < count; ++lane)
          lanes[lane] = factor * residues[i][first + begin + lane];
        kernels.normalize(fields_[i], lanes, most_lanes, 1);
        for (std::size_t lane = 0; lane < count; ++lane)
          quotients[lane] += static_cast<Element>(lanes[lane]) * fields_[i].reciprocal();
      }
      Buffer<Accumulator> sums(width_ * most_lanes, context.arena());
      context.tally(rows.size() * width_ * most_lanes);
      kernels.add_panel(fields_.front(),
                        {sums.data(), most_lanes, rows.data(), rows.size(), columns.data(), 0, width_, true});
      for (std::size_t lane = 0; lane < count; ++lane)
        signs[begin + lane] = carry(&sums[lane], limbs[begin + lane], size);
    });
    for (std::size_t i = 0; i < values.size(); ++i) mpz_limbs_finish(values[i].get_mpz_t(), signs[i] * size);
  }

 private:
  void write_digits(mpz_srcptr value, std::size_t row) {
    constexpr Element base = 1 << digit_bits;
    Element* const digits = &digits_[row * width_];
    mpz_export(digits, nullptr, -1, sizeof(Element), 0, 8 * sizeof(Element) - digit_bits, value);
    for (std::size_t i = 0; i + 1 < width_; ++i) {
      const Element carry = digits[i] > base / 2 ? 1 : 0;
      digits[i] -= carry * base;
      digits[i + 1] += carry;
    }
  }

  /// Writes the absolute value of the number whose digits are one lane of the sums, and returns its sign.
  mp_size_t carry(const Accumulator* sums, mp_limb_t* limbs, mp_size_t size) const {
    __int128_t pending = 0;
    std::size_t digit = 0;
    for (mp_size_t i = 0; i < size; ++i, pending >>= GMP_LIMB_BITS) {
      for (; digit < width_ && digit * digit_bits < (i + 1UL) * GMP_LIMB_BITS; ++digit) {
        pending += __int128_t{sums[digit * most_lanes]} << (digit * digit_bits % GMP_LIMB_BITS);
      }
      limbs[i] = static_cast<mp_limb_t>(pending);
    }
    if (pending >= 0) return 1;
    mpn_neg(limbs, limbs, size);
    return -1;
  }

  std::size_t width_;
  Buffer<Element> digits_;
  std::vector<Field> fields_;
  std::vector<Element> inverses_;  ///< Of M / p modulo p.
};

Remainders::Remainders(Context& context, const Kernels& kernels, std::span<const mp_limb_t> primes)
    : context_(context),
      kernels_(kernels),
      primes_(primes),
      modulus_(product_of(primes)),
      usable_bits_(modulus_.bits() - std::min(margin, modulus_.bits() / 3)),
      tree_(primes) {}

Remainders::~Remainders() = default;

void Remainders::combine(std::span<Element* const> residues, std::size_t first, const Integer& scale,
                         std::span<mpz_class> values) {
  constexpr std::size_t least_primes = 8;
  // Where the product tree overtakes the matrix product on one thread with AVX2.
  const auto break_even = static_cast<std::size_t>(800 * kernels_.speed);
  const std::vector<mp_limb_t> scales = tree_.residues(scale);
  context_.poll(Cost::limb, values.size() * (100 + count() * count() / 8));
  if (values.size() >= most_lanes && count() >= least_primes && std::ranges::max(primes_) < 1U << 30 &&
      count() <= std::min(Cofactors::most_primes, break_even * context_.threads())) {
    if (!cofactors_) cofactors_ = std::make_unique<Cofactors>(context_, primes_, modulus_.to_mpz());
    return cofactors_->combine(context_, kernels_, residues, first, scales, values);
  }
  std::vector<mp_limb_t> column(count());
  for (std::size_t j = 0; j < values.size(); ++j) {
    context_.check_interrupt();
    for (std::size_t i = 0; i < count(); ++i)
      column[i] = (residues[i][first + j] + primes_[i]) * scales[i] % primes_[i];
    values[j] = combine(column).to_mpz();
  }
}

Integer Remainders::multiply(const Integer& left, const Integer& right) const {
  Integer product;
  fmpz_mul(product.get(), left.get(), right.get());
  fmpz_smod(product.get(), product.get(), modulus_.get());
  return product;
}

void Remainders::reduce(std::span<mpz_class> values) const {
  const mpz_class modulus = modulus_.to_mpz();
  const mpz_class half = modulus / 2;
  for (mpz_class& value : values) {
    mpz_mod(value.get_mpz_t(), value.get_mpz_t(), modulus.get_mpz_t());
    if (value > half) value -= modulus;
  }
}

// If a / b has the right residues but for the primes of a product m, then m a and m b are in the ratio of the
// value modulo all primes (Boehm, Decker, Fieker and Pfister). So m b is the denominator of a convergent of
// the value over the modulus, and the next partial quotient is huge.
std::vector<mp_limb_t> Remainders::dissenting_primes(const Integer& value) {
  struct Fraction {
    fmpq_t value;
    Fraction() { fmpq_init(value); }
    Fraction(const Fraction&) = delete;
    Fraction& operator=(const Fraction&) = delete;
    ~Fraction() { fmpq_clear(value); }
  };
  Fraction ratio;
  Fraction rest;
  fmpq_set_fmpz_frac(ratio.value, value.get(), modulus_.get());
  std::vector<Integer> quotients(fmpq_cfrac_bound(ratio.value));
  static_assert(sizeof(Integer) == sizeof(fmpz));
  quotients.resize(fmpq_get_cfrac(quotients.front().get(), rest.value, ratio.value, std::ssize(quotients)));
  const auto largest = std::ranges::max_element(quotients, {}, &Integer::bits);
  std::vector<mp_limb_t> primes;
  if (largest == quotients.begin() || largest->bits() < modulus_.bits() - usable_bits_) return primes;
  fmpq_set_cfrac(ratio.value, quotients.front().get(), largest - quotients.begin());
  Integer denominator;
  fmpz_set(denominator.get(), fmpq_denref(ratio.value));
  const std::vector<mp_limb_t> residues = tree_.residues(denominator);
  for (std::size_t i = 0; i < count(); ++i) {
    if (residues[i] == 0) primes.push_back(primes_[i]);
  }
  return primes;
}

std::optional<Integer> Remainders::denominator(const Integer& value, slong bits) const {
  Integer residue;
  Integer top(1);
  Integer bottom(1);
  fmpz_mod(residue.get(), value.get(), modulus_.get());
  fmpz_mul_2exp(bottom.get(), bottom.get(), bits);
  fmpz_mul_2exp(top.get(), top.get(), usable_bits_ - bits);
  Integer numerator;
  Integer found;
  if (_fmpq_reconstruct_fmpz_2(numerator.get(), found.get(), residue.get(), modulus_.get(), top.get(),
                               bottom.get()) == 0)
    return std::nullopt;
  return found;
}

}  // namespace saturation::core
