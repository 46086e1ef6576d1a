#include "exact/dividend.hpp"

#include <cmath>

namespace saturation::core {
namespace {

using Magnitude = std::span<const mp_limb_t>;

Magnitude magnitude(const mpz_class& value) {
  return {mpz_limbs_read(value.get_mpz_t()), mpz_size(value.get_mpz_t())};
}

/// Multiplies numbers that are not zero. The product is valid until the next.
class Multiplier {
 public:
  /// Of GMP's products, only the schoolbook one is documented never to allocate.
  explicit Multiplier(bool may_allocate) : may_allocate_(may_allocate) {}

  Magnitude operator()(Magnitude left, Magnitude right) {
    if (left.size() < right.size()) std::swap(left, right);
    const auto longer = static_cast<mp_size_t>(left.size());
    const auto shorter = static_cast<mp_size_t>(right.size());
    const std::size_t size = left.size() + right.size();
    limbs_.resize(std::max(limbs_.size(), size + mpn_sec_mul_itch(longer, shorter)));
    if (may_allocate_) {
      mpn_mul(limbs_.data(), left.data(), longer, right.data(), shorter);
    } else {
      mpn_sec_mul(limbs_.data(), left.data(), longer, right.data(), shorter, limbs_.data() + size);
    }
    return {limbs_.data(), size - (limbs_[size - 1] == 0 ? 1 : 0)};
  }

 private:
  bool may_allocate_;
  std::vector<mp_limb_t> limbs_;
};

void add_to(std::vector<mp_limb_t>& sum, Magnitude term) {
  sum.resize(std::max(sum.size(), term.size()));
  if (mpn_add(sum.data(), sum.data(), std::ssize(sum), term.data(), std::ssize(term)) != 0) sum.push_back(1);
}

}  // namespace

template <class Job>
void Dividend::for_each_product(std::size_t count, std::size_t limbs, std::size_t other_limbs,
                                const Job& job) {
  // From about this size on, the schoolbook product falls behind Karatsuba's, whose exponent is log2(3).
  constexpr double karatsuba_limbs = 32;
  constexpr std::size_t limb_products_per_thread = 20000;  // Some ten microseconds.
  const double loss =
      std::pow(static_cast<double>(std::min(limbs, other_limbs)) / karatsuba_limbs, 2 - std::log2(3));
  const bool is_alone = context_.threads() == 1 || loss > context_.threads();
  context_.poll(Cost::limb, count * (100 + limbs * other_limbs));
  require_memory(8 * sizeof(mp_limb_t) * (limbs + other_limbs));
  const auto run = [&](std::size_t begin, std::size_t end) {
    Multiplier multiply(is_alone);
    for (std::size_t i = begin; i < end; ++i) {
      context_.check_interrupt();
      job(i, multiply);
    }
  };
  if (is_alone) return run(0, count);
  context_.parallel_ranges(count, limb_products_per_thread / (limbs * other_limbs + 1) + 1, run);
}

void Dividend::add(const ExactPolynomial& polynomial, std::size_t first, const Word* multiplier,
                   const mpz_class& factor) {
  if (first == polynomial.size()) return;
  std::vector<Index> places;
  std::vector<Word> product = ring_.one();
  for (std::size_t i = first; i < polynomial.size(); ++i) {
    ring_.multiply(polynomial.support[i], multiplier, product.data());
    const Index place = places.emplace_back(monomials_.insert(product.data()));
    if (place == coefficients_.size()) coefficients_.emplace_back();
    if (coefficients_[place][0].empty() && coefficients_[place][1].empty()) pending_.insert(place);
  }
  for_each_product(places.size(), magnitude(factor).size(), magnitude(polynomial.integers.back()).size(),
                   [&](std::size_t i, Multiplier& multiply) {
                     const mpz_class& value = polynomial.integers[first + i];
                     add_to(coefficients_[places[i]][sgn(value) == sgn(factor) ? 0 : 1],
                            multiply(magnitude(value), magnitude(factor)));
                   });
}

void Dividend::scale(const mpz_class& factor) {
  std::vector<Limbs*> sums;
  for (const Index place : pending_) {
    for (Limbs& sum : coefficients_[place]) {
      if (!sum.empty()) sums.push_back(&sum);
    }
  }
  if (sums.empty()) return;
  for_each_product(sums.size(), magnitude(factor).size(), sums.front()->size(),
                   [&](std::size_t i, Multiplier& multiply) {
                     const Magnitude product = multiply(*sums[i], magnitude(factor));
                     sums[i]->assign(product.begin(), product.end());
                   });
}

bool Dividend::pop(std::vector<Word>& monomial, mpz_class& coefficient) {
  while (!pending_.empty()) {
    const Index place = pending_.extract(pending_.begin()).value();
    const auto [positive, negative] = std::exchange(coefficients_[place], {});
    if (positive == negative) continue;
    const auto view = [](const Limbs& limbs, mpz_ptr header) {
      constexpr static mp_limb_t zero = 0;
      return mpz_roinit_n(header, limbs.empty() ? &zero : limbs.data(), std::ssize(limbs));
    };
    std::array<std::remove_pointer_t<mpz_ptr>, 2> headers{};
    mpz_sub(coefficient.get_mpz_t(), view(positive, &headers.front()), view(negative, &headers.back()));
    std::copy_n(monomials_[place], ring_.words(), monomial.data());
    return true;
  }
  return false;
}

}  // namespace saturation::core
