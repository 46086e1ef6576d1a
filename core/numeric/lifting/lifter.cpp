#include "numeric/lifting/lifter.hpp"

#include <numeric>

namespace saturation::core {
namespace {

/// Terms of a sample can cancel, so its denominator often lacks a few small primes. Those are tried first,
/// since they leave the most room for the numerator.
std::optional<Integer> missing_denominator(const Remainders& remainders, const Integer& value,
                                           bool may_be_large) {
  const slong bits = remainders.usable_bits();
  std::optional<Integer> found = remainders.denominator(value, std::min(bits / 16, Remainders::margin));
  if (!found && bits / 16 > Remainders::margin) found = remainders.denominator(value, bits / 16);
  if (!found && may_be_large) found = remainders.denominator(value, bits / 2);
  return found;
}

}  // namespace

Lifter::Lifter(Context& context, const Kernels& kernels, const std::vector<Output>& outputs)
    : context_(context), kernels_(kernels) {
  for (const Output& output : outputs) {
    pending_.push_back({output.count, {}, {}, {}});
    // Small factors keep the sample about as tall as the coefficients, and its denominator is nearly theirs.
    while (factors_.size() < output.count)
      factors_.push_back(static_cast<Accumulator>(1 + context.random().below(8)));
  }
}

void Lifter::add(const Image& image) {
  assert_that("an image has values", [&] { return image.values != nullptr; });
  const Field field(image.prime);
  fewer_.reset();
  std::vector<const Element*> starts{image.values->data()};
  for (const Pending& pending : pending_) starts.push_back(starts.back() + pending.count);
  const std::size_t first = lifted_.size();
  const std::size_t open = pending_.size() - first;
  const std::size_t grain = open * 4 * light_grain / (starts.back() - starts[first] + 1);
  context_.parallel_ranges(open, grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = first + begin; i < first + end; ++i) {
      Pending& pending = pending_[i];
      if (pending.residues.size() == primes_.size()) {
        const std::size_t more = 1 + primes_.size() / 8;
        Element* const room = pending.storage.emplace_back(more * pending.count, context_.arena()).data();
        for (std::size_t k = 0; k < more; ++k) pending.residues.push_back(room + k * pending.count);
      }
      std::copy(starts[i], starts[i + 1], pending.residues[primes_.size()]);
      const Accumulator sum = std::inner_product(starts[i], starts[i + 1], factors_.begin(), Accumulator{0});
      pending.sample.push_back(field.residue(field.reduce(sum)));
    }
  });
  primes_.push_back(image.prime);
}

/// Scaled by the denominator, the coefficients are integers. With `may_extend`, one that is not adds its own
/// denominator.
std::optional<Lifter::Lifted> Lifter::lift_with(Remainders& remainders, Integer& denominator,
                                                bool may_extend) {
  const Pending& pending = pending_[lifted_.size()];
  require_memory(2 * pending.count * (remainders.count() * sizeof(Element) + 64));
  Lifted lifted(pending.count + 1);
  const std::span<mpz_class> numerators = std::span(lifted).subspan(1);
  for (std::size_t j = 0, end = 0; j < pending.count;) {
    if (j == end) {
      // The chunks grow, so that a wrong denominator costs little.
      end = std::min(pending.count, j + std::clamp<std::size_t>(32 * j, 1, 4096));
      remainders.combine(pending.residues, j, denominator, numerators.subspan(j, end - j));
    }
    if (remainders.is_small(numerators[j])) {
      ++j;
      continue;
    }
    context_.check_interrupt();
    const std::optional<Integer> more = missing_denominator(remainders, Integer(numerators[j]), may_extend);
    if (!more || fmpz_is_one(more->get()) != 0) return std::nullopt;
    fmpz_mul(denominator.get(), denominator.get(), more->get());
    const mpz_class factor = more->to_mpz();
    for (mpz_class& numerator : numerators.first(end)) numerator *= factor;
    remainders.reduce(numerators.subspan(j, end - j));
  }
  lifted[0] = denominator.to_mpz();
  return lifted;
}

bool Lifter::lift_next(Remainders& all) {
  const Integer sample = all.combine(pending_[lifted_.size()].sample);
  const Integer scaled = all.multiply(sample, denominator_);
  std::optional<Integer> denominator =
      all.is_small(scaled) ? Integer(1) : missing_denominator(all, scaled, false);
  if (!denominator) denominator = all.denominator(scaled, all.usable_bits() / 4);
  if (denominator) {
    Integer common;
    fmpz_gcd(common.get(), all.multiply(scaled, *denominator).get(), denominator_.get());
    fmpz_mul(denominator->get(), denominator->get(), denominator_.get());
    fmpz_divexact(denominator->get(), denominator->get(), common.get());
  } else {
    denominator = all.denominator(sample, all.usable_bits() / 2);
  }
  if (!denominator) return false;

  // With the denominator known, the numerators need only about half of the primes.
  std::optional<Lifted> lifted;
  constexpr slong bits_per_prime = 29;
  const std::size_t enough =
      (all.multiply(sample, *denominator).bits() + 2 * Remainders::margin) / bits_per_prime + 4;
  if (enough + enough / 8 + 2 < all.count()) {
    // Neighbouring polynomials tend to be of one height, and then share what the remaindering has prepared.
    if (!fewer_ || fewer_->count() < enough || fewer_->count() > enough + enough / 16)
      fewer_.emplace(context_, kernels_, std::span(primes_).first(enough + 2));
    Integer copy = *denominator;
    if ((lifted = lift_with(*fewer_, copy, false))) denominator = copy;
  }
  if (!lifted) lifted = lift_with(all, *denominator, true);
  if (!lifted) return false;
  denominator_ = *denominator;
  pending_[lifted_.size()] = {pending_[lifted_.size()].count, {}, {}, {}};
  context_.arena()->trim();  // The integers of the next polynomials need that memory.
  lifted_.push_back(std::move(*lifted));
  return true;
}

bool Lifter::advance() {
  Remainders all(context_, kernels_, primes_);
  while (lifted_.size() < pending_.size()) {
    if (!lift_next(all)) return false;
  }
  return true;
}

std::vector<mp_limb_t> Lifter::drop_wrong_images() {
  // A fresh sample, so that errors do not cancel again. Its sums fit 64 bits for any polynomial in memory.
  const Pending& next = pending_[lifted_.size()];
  std::vector<Accumulator> factors(next.count);
  for (Accumulator& factor : factors) factor = static_cast<Accumulator>(1 + context_.random().below(16));
  std::vector<mp_limb_t> sample;
  for (std::size_t k = 0; k < primes_.size(); ++k) {
    context_.check_interrupt();
    const Field field(primes_[k]);
    sample.push_back(field.residue(
        field.reduce(std::inner_product(factors.begin(), factors.end(), next.residues[k], Accumulator{0}))));
  }
  std::vector<mp_limb_t> wrong;
  {
    Remainders all(context_, kernels_, primes_);
    wrong = all.dissenting_primes(all.combine(sample));
  }
  fewer_.reset();
  for (const mp_limb_t prime : wrong) {
    const std::ptrdiff_t k = std::ranges::find(primes_, prime) - primes_.begin();
    primes_.erase(primes_.begin() + k);
    for (Pending& pending : std::span(pending_).subspan(lifted_.size())) {
      pending.residues.erase(pending.residues.begin() + k);
      pending.sample.erase(pending.sample.begin() + k);
    }
  }
  return wrong;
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

}  // namespace saturation::core
