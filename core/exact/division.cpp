#include "exact/division.hpp"

#include "groebner/pairs.hpp"

namespace saturation::core {
namespace {

/// Reports how far a long loop has come, about once a second.
class Progress {
 public:
  Progress(const Context& context, const char* what, std::size_t count)
      : context_(context), what_(what), count_(count), last_(context.seconds()) {}

  void advance() {
    ++done_;
    if (context_.seconds() < last_ + 1) return;
    last_ = context_.seconds();
    context_.report("proof: ", done_, " of ", count_, " ", what_, " divided");
  }

 private:
  const Context& context_;
  const char* what_;
  std::size_t count_;
  std::size_t done_ = 0;
  double last_;
};

}  // namespace

Division::Division(Context& context, const Ring& ring, const ExactPolynomials& divisors)
    : context_(context), ring_(ring), divisors_(divisors), leads_(ring, leads_of(ring, divisors)) {}

// No content is removed on the way. The dividend then soon has every denominator, and seldom grows again.
mpz_class Division::cancel(Dividend& dividend, const Word* monomial, const mpz_class& coefficient,
                           const ExactPolynomial& divisor) const {
  const mpz_class& lead = divisor.integers.front();
  mpz_class quotient;
  mpz_class rest;
  mpz_class growth = 1;
  mpz_tdiv_qr(quotient.get_mpz_t(), rest.get_mpz_t(), coefficient.get_mpz_t(), lead.get_mpz_t());
  if (rest != 0) {
    const mpz_class common = gcd(lead, rest) * sgn(lead);
    growth = lead / common;
    quotient = coefficient / common;
    dividend.scale(growth);
  }
  std::vector<Word> multiplier = ring_.one();
  ring_.divide(monomial, divisor.support[0], multiplier.data());
  dividend.add(divisor, 1, multiplier.data(), -quotient);
  return growth;
}

ExactPolynomial Division::remainder(Dividend& dividend, const ExactPolynomials& more) const {
  MonomialTable more_leads(ring_.words());
  for (const ExactPolynomial& polynomial : more) more_leads.insert(polynomial.support[0]);
  ExactPolynomial result{ring_.list(), {}, {}};
  std::vector<mpz_class> growth_after;
  std::vector<Word> monomial = ring_.one();
  for (mpz_class coefficient; dividend.pop(monomial, coefficient);) {
    const Index divisor = leads_.find(monomial.data());
    const Index other = more_leads.find(monomial.data());
    if (divisor == no_index && other == no_index) {
      require_memory(2 * result.size() * mpz_size(coefficient.get_mpz_t()) * sizeof(mp_limb_t));
      result.support.push_back(monomial.data());
      result.integers.push_back(coefficient);
      growth_after.emplace_back(1);
      continue;
    }
    const mpz_class growth = cancel(dividend, monomial.data(), coefficient,
                                    divisor != no_index ? divisors_[divisor] : more[other]);
    if (!growth_after.empty()) growth_after.back() *= growth;
  }
  mpz_class growth = 1;
  for (std::size_t i = result.size(); i-- > 0;) result.integers[i] *= growth *= growth_after[i];
  make_primitive(result.integers);
  return result;
}

ExactPolynomial Division::remainder_of_product(const ExactPolynomial& left, const ExactPolynomial& right,
                                               const ExactPolynomials& more) const {
  Dividend dividend(context_, ring_);
  for (std::size_t i = 0; i < right.size(); ++i) dividend.add(left, 0, right.support[i], right.integers[i]);
  return remainder(dividend, more);
}

bool Division::is_groebner_basis() const {
  const MonomialList& leads = leads_.generators();
  Pairs pairs(context_, ring_, {});
  std::vector<Pairs::Traits> traits(leads.size());
  for (std::size_t i = 0; i < leads.size(); ++i)
    traits[i].families = divisors_[i].size() == 1 ? Pairs::monomials : 0;
  pairs.insert(leads, traits, true);
  const auto all = pairs.take(no_degree);
  Progress progress(context_, "pairs", all.size());
  std::vector<Word> lcm = ring_.one();
  std::vector<Word> multiplier = ring_.one();
  return std::ranges::all_of(all, [&](const Pairs::Pair& pair) {
    ring_.lcm(leads[pair.first], leads[pair.second], lcm.data());
    ring_.divide(lcm.data(), leads[pair.first], multiplier.data());
    Dividend difference(context_, ring_);
    difference.add(divisors_[pair.first], 1, multiplier.data(), 1);
    cancel(difference, lcm.data(), divisors_[pair.first].integers.front(), divisors_[pair.second]);
    const bool vanishes = remainder(difference).size() == 0;
    progress.advance();
    return vanishes;
  });
}

bool Division::absorbs(const ExactPolynomials& polynomials, const ExactPolynomials& by,
                       std::uint64_t power) const {
  ExactPolynomials left = polynomials;
  const ExactPolynomials unit{one()};
  for (std::uint64_t done = 0; done <= power && !left.empty(); ++done) {
    const ExactPolynomials& factors = done == 0 ? unit : by;
    Progress progress(context_, "products", left.size() * factors.size());
    ExactPolynomials next;
    for (const ExactPolynomial& polynomial : left) {
      for (const ExactPolynomial& factor : factors) {
        // With several factors, only independent remainders keep the products from multiplying.
        ExactPolynomial rest = factors.size() > 1 && done < power
                                   ? remainder_of_product(polynomial, factor, next)
                                   : remainder_of_product(polynomial, factor);
        if (rest.size() > 0 && done == power) return false;
        if (rest.size() > 0) next.push_back(std::move(rest));
        progress.advance();
      }
    }
    left = std::move(next);
  }
  return true;
}

bool Division::is_nilpotent(const ExactPolynomial& polynomial, unsigned squarings) const {
  ExactPolynomial power = remainder_of_product(polynomial, one());
  for (; squarings > 0 && power.size() > 0; --squarings) power = remainder_of_product(power, power);
  return power.size() == 0;
}

}  // namespace saturation::core
