#include "exact/division.hpp"

#include <flint/fmpz_vec.h>

#include <map>

#include "f4/pairs.hpp"

namespace saturation {

Division::Division(Context& context, const Kernels& kernels, const Ring& ring,
                   const ExactPolynomials& divisors)
    : context_(context),
      kernels_(kernels),
      ring_(ring),
      domain_(ring.variables(),
              ring.ordering() == Ordering::lexicographic(ring.variables()) ? ORD_LEX : ORD_DEGREVLEX),
      leads_(ring, kernels, leads_of(ring, divisors)) {
  for (const ExactPolynomial& divisor : divisors) divisors_.emplace_back(domain_, ring, divisor);
}

/// The multiple of the polynomial by `factor` and by the monomial that gives it this lead.
Division::Polynomial Division::shifted(const Polynomial& polynomial, const Word* lead,
                                       const Integer& factor) const {
  ExactPolynomial term{ring_.list(1), {}, {factor.to_mpz()}};
  ring_.divide(lead, polynomial.monomial(ring_, 0).data(), term.support[0]);
  return Polynomial(domain_, ring_, term) * polynomial;
}

/// Removes one term by a multiple of the divisor, without fractions. The terms above it keep their places.
void Division::cancel(Polynomial& polynomial, std::size_t term, const Polynomial& divisor) const {
  context_.check_interrupt();
  Integer common;
  Integer own;
  Integer other;
  fmpz_gcd(common.get(), polynomial.get()->coeffs + term, divisor.get()->coeffs);
  fmpz_divexact(own.get(), divisor.get()->coeffs, common.get());
  fmpz_divexact(other.get(), polynomial.get()->coeffs + term, common.get());
  require_memory((polynomial.size() + divisor.size()) * (own.bits() + other.bits() + common.bits() + 512) /
                 2);
  const Polynomial multiple = shifted(divisor, polynomial.monomial(ring_, term).data(), other);
  domain_.scalar_mul_fmpz(polynomial.get(), polynomial.get(), own.get());
  domain_.sub(polynomial.get(), polynomial.get(), multiple.get());
  if (fmpz_is_pm1(own.get()) != 0 || polynomial.size() == 0) return;
  _fmpz_vec_content(common.get(), polynomial.get()->coeffs, polynomial.get()->length);
  domain_.scalar_divexact_fmpz(polynomial.get(), polynomial.get(), common.get());
}

Division::Polynomial Division::remainder(Polynomial polynomial) const {
  for (std::size_t term = 0; term < polynomial.size();) {
    if (const Index divisor = leads_.find(polynomial.monomial(ring_, term).data()); divisor != no_index) {
      cancel(polynomial, term, divisors_[divisor]);
    } else {
      ++term;
    }
  }
  return polynomial;
}

/// A basis of the vector space that the remainders span.
std::vector<Division::Polynomial> Division::independent_remainders(
    std::vector<Polynomial> polynomials) const {
  std::vector<Polynomial> basis;
  std::map<std::vector<Word>, std::size_t> with_lead;
  for (Polynomial& polynomial : polynomials) {
    Polynomial rest = remainder(std::move(polynomial));
    while (rest.size() > 0) {
      const auto [place, is_new] = with_lead.try_emplace(rest.monomial(ring_, 0), basis.size());
      if (is_new) {
        basis.push_back(std::move(rest));
        break;
      }
      cancel(rest, 0, basis[place->second]);
    }
  }
  return basis;
}

bool Division::is_groebner_basis() const {
  const MonomialList& leads = leads_.generators();
  Pairs pairs(context_, ring_, kernels_, {});
  pairs.expect(leads);
  for (std::size_t i = 0; i < leads.size(); ++i)
    pairs.insert(leads[i], divisors_[i].size() == 1 ? Pairs::monomials : 0, true);
  std::vector<Word> lcm = ring_.one();
  return std::ranges::all_of(pairs.take(no_degree), [&](const Pairs::Pair& pair) {
    ring_.lcm(leads[pair.first], leads[pair.second], lcm.data());
    Polynomial difference = shifted(divisors_[pair.first], lcm.data(), Integer(1));
    cancel(difference, 0, divisors_[pair.second]);
    return remainder(std::move(difference)).size() == 0;
  });
}

bool Division::absorbs(const ExactPolynomials& polynomials, const ExactPolynomials& by,
                       std::uint64_t power) const {
  std::vector<Polynomial> products;
  for (const ExactPolynomial& polynomial : polynomials) products.emplace_back(domain_, ring_, polynomial);
  for (;; --power) {
    const std::vector<Polynomial> left = independent_remainders(std::exchange(products, {}));
    if (left.empty() || power == 0) return left.empty();
    for (const ExactPolynomial& generator : by) {
      const Polynomial factor(domain_, ring_, generator);
      for (const Polynomial& polynomial : left) products.push_back(polynomial * factor);
    }
  }
}

bool Division::is_nilpotent(const ExactPolynomial& polynomial, unsigned squarings) const {
  Polynomial power = remainder(Polynomial(domain_, ring_, polynomial));
  for (; squarings > 0 && power.size() > 0; --squarings) power = remainder(power * power);
  return power.size() == 0;
}

}  // namespace saturation
