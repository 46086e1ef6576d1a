#include "modular/lifter.hpp"

#include <flint/fmpq.h>

namespace saturation {
namespace {

/// A residue passes for a number by chance once in 2^margin.
constexpr slong full_margin = 40;
constexpr slong bits_per_prime = 29;

}  // namespace

/// Chinese remaindering by a product tree, modulo the first primes.
class Lifter::Remainders {
 public:
  Remainders(const std::vector<mp_limb_t>& primes, std::size_t count) : count_(count), modulus_(1) {
    fmpz_comb_init(comb_, primes.data(), static_cast<slong>(count));
    fmpz_comb_temp_init(scratch_, comb_);
    for (std::size_t i = 0; i < count; ++i) fmpz_mul_ui(modulus_.get(), modulus_.get(), primes[i]);
    usable_bits_ = modulus_.bits() - std::min(full_margin, modulus_.bits() / 3);
  }
  Remainders(const Remainders&) = delete;
  Remainders& operator=(const Remainders&) = delete;
  ~Remainders() {
    fmpz_comb_temp_clear(scratch_);
    fmpz_comb_clear(comb_);
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] bool is_small(const Integer& value) const { return value.bits() < usable_bits_; }

  /// The integer of least absolute value with these residues.
  Integer combine(const std::vector<mp_limb_t>& residues) {
    Integer value;
    fmpz_multi_CRT_ui(value.get(), residues.data(), comb_, scratch_, 1);
    return value;
  }

  [[nodiscard]] Integer multiply(const Integer& left, const Integer& right) const {
    Integer product;
    fmpz_mul(product.get(), left.get(), right.get());
    fmpz_smod(product.get(), product.get(), modulus_.get());
    return product;
  }

  /// The denominator of a small fraction with this residue, if it has at most 1 / `parts` of the bits.
  [[nodiscard]] std::optional<Integer> denominator(const Integer& value, slong parts) const {
    Integer residue;
    Integer top(1);
    Integer bottom(1);
    fmpz_mod(residue.get(), value.get(), modulus_.get());
    fmpz_mul_2exp(bottom.get(), bottom.get(), usable_bits_ / parts);
    fmpz_mul_2exp(top.get(), top.get(), usable_bits_ - usable_bits_ / parts);
    Integer numerator;
    Integer found;
    if (_fmpq_reconstruct_fmpz_2(numerator.get(), found.get(), residue.get(), modulus_.get(), top.get(),
                                 bottom.get()) == 0) {
      return std::nullopt;
    }
    return found;
  }

 private:
  std::size_t count_;
  Integer modulus_;
  slong usable_bits_;
  fmpz_comb_t comb_;
  fmpz_comb_temp_t scratch_;
};

Lifter::Lifter(Context& context, const std::vector<Output>& outputs)
    : context_(context), seed_(context.random().next()) {
  for (const Output& output : outputs) pending_.push_back({output.count, {}, {}});
}

void Lifter::add(std::uint32_t prime, const std::vector<Element>& values) {
  const Field field(prime);
  primes_.push_back(prime);
  const Element* next = values.data();
  for (std::size_t i = 0; i < pending_.size(); next += pending_[i++].count) {
    if (i < lifted_.size()) continue;
    // Small factors keep the sample about as tall as the coefficients, and its denominator is nearly theirs.
    Random random(seed_);
    Accumulator sum = 0;
    for (const Element value : pending_[i].residues.emplace_back(next, next + pending_[i].count)) {
      sum = field.fold(sum + value * static_cast<Accumulator>(1 + random.next() % 8));
    }
    pending_[i].sample.push_back(field.residue(field.reduce(sum)));
  }
}

/// Scaled by the denominator, the coefficients are integers. With `may_extend`, one that is not adds its own
/// denominator.
std::optional<Lifter::Lifted> Lifter::lift_with(Remainders& remainders, Integer& denominator,
                                                bool may_extend) {
  const Pending& pending = pending_[lifted_.size()];
  require_memory(2 * pending.count * (remainders.count() * sizeof(Element) + 64));
  std::vector<mp_limb_t> scales(remainders.count());
  std::vector<mp_limb_t> residues(remainders.count());
  Lifted lifted(pending.count + 1);
  for (std::size_t j = 0, scaled = 0; j < pending.count;) {
    context_.check_interrupt();
    for (; scaled < scales.size(); ++scaled)
      scales[scaled] = fmpz_fdiv_ui(denominator.get(), primes_[scaled]);
    mp_limb_t any = 0;
    for (std::size_t i = 0; i < residues.size(); ++i) {
      any |= residues[i] = (pending.residues[i][j] + primes_[i]) * scales[i] % primes_[i];
    }
    const Integer value = any == 0 ? Integer() : remainders.combine(residues);
    if (remainders.is_small(value)) {
      lifted[++j] = value.to_mpz();
      continue;
    }
    std::optional<Integer> more = remainders.denominator(value, 16);
    if (!more && may_extend) more = remainders.denominator(value, 2);
    if (!more || fmpz_is_one(more->get()) != 0) return std::nullopt;
    fmpz_mul(denominator.get(), denominator.get(), more->get());
    const mpz_class factor = more->to_mpz();
    for (std::size_t k = 1; k <= j; ++k) lifted[k] *= factor;
    scaled = 0;
  }
  lifted[0] = denominator.to_mpz();
  return lifted;
}

bool Lifter::lift_next(Remainders& all) {
  const Integer sample = all.combine(pending_[lifted_.size()].sample);
  const Integer scaled = all.multiply(sample, denominator_);
  std::optional<Integer> denominator = all.is_small(scaled) ? Integer(1) : all.denominator(scaled, 16);
  if (!denominator) denominator = all.denominator(scaled, 4);
  if (denominator) {
    Integer common;
    fmpz_gcd(common.get(), all.multiply(scaled, *denominator).get(), denominator_.get());
    fmpz_mul(denominator->get(), denominator->get(), denominator_.get());
    fmpz_divexact(denominator->get(), denominator->get(), common.get());
  } else {
    denominator = all.denominator(sample, 2);
  }
  if (!denominator) return false;

  // With the denominator known, the numerators need only about half of the primes.
  std::optional<Lifted> lifted;
  const std::size_t enough =
      (all.multiply(sample, *denominator).bits() + 2 * full_margin) / bits_per_prime + 4;
  if (4 * enough < 3 * all.count()) {
    Remainders fewer(primes_, enough);
    Integer copy = *denominator;
    if ((lifted = lift_with(fewer, copy, false))) denominator = copy;
  }
  if (!lifted) lifted = lift_with(all, *denominator, true);
  if (!lifted) return false;
  denominator_ = *denominator;
  pending_[lifted_.size()].residues = {};
  lifted_.push_back(std::move(*lifted));
  return true;
}

bool Lifter::advance() {
  Remainders all(primes_, primes_.size());
  while (lifted_.size() < pending_.size()) {
    if (!lift_next(all)) return false;
  }
  return true;
}

double Lifter::share() const {
  double done = 0;
  double total = 0;
  for (std::size_t i = 0; i < pending_.size(); ++i) {
    total += static_cast<double>(pending_[i].count + 1);
    if (i < lifted_.size()) done = total;
  }
  return total == 0 ? 1 : done / total;
}

}  // namespace saturation
