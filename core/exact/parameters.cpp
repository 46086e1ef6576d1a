#include "exact/parameters.hpp"

#include <map>

#include "exact/multivariate.hpp"

namespace saturation::core {
namespace {

/// Reduces the elements of a minimal basis, smallest first, without fractions.
template <class Domain>
class Interreduction {
 public:
  Interreduction(Context& context, const Domain& domain, const Ring& ring, std::size_t parameters)
      : context_(context),
        domain_(domain),
        ring_(ring),
        parameters_(parameters, ring.bits()),
        first_(ring.variables() - parameters) {}

  ExactPolynomial add(const ExactPolynomial& polynomial) {
    Terms terms = split(polynomial);
    remove_content(terms);
    bool has_changed = false;
    for (auto term = std::next(terms.begin()); term != terms.end();) {
      const auto reducer = std::ranges::find_if(basis_, [&](const Terms& element) {
        return ring_.divides(element.begin()->first.data(), term->first.data());
      });
      if (reducer != basis_.end() && term->second.size() > 0) {
        cancel(terms, term, *reducer);
        has_changed = true;
      }
      term = term->second.size() == 0 ? terms.erase(term) : std::next(term);
    }
    if (has_changed) remove_content(terms);
    return joined(basis_.emplace_back(std::move(terms)));
  }

 private:
  using Coefficient = Multivariate<Domain>;
  struct Greater {
    const Ring* ring;
    bool operator()(const std::vector<Word>& left, const std::vector<Word>& right) const {
      return ring->less(right.data(), left.data());
    }
  };
  using Terms = std::map<std::vector<Word>, Coefficient, Greater>;

  [[nodiscard]] Terms split(const ExactPolynomial& polynomial) const {
    const MonomialList monomials = without_parameters(ring_, parameters_.variables(), polynomial.support);
    Terms terms(Greater{&ring_});
    for (std::size_t begin = 0, i = 0; begin < polynomial.size(); begin = i) {
      ExactPolynomial coefficient{parameters_.list(), {}, {}};
      for (; i < polynomial.size() && ring_.equal(monomials[i], monomials[begin]); ++i) {
        Word* const monomial = coefficient.support.append();
        for (std::size_t k = 0; k < parameters_.variables(); ++k)
          parameters_.set(monomial, k, ring_.exponent(polynomial.support[i], first_ + k));
        if (polynomial.integers.empty()) {
          coefficient.residues.push_back(polynomial.residues[i]);
        } else {
          coefficient.integers.push_back(polynomial.integers[i]);
        }
      }
      terms.try_emplace({monomials[begin], monomials[begin + 1]}, domain_, parameters_, coefficient);
    }
    return terms;
  }

  [[nodiscard]] ExactPolynomial joined(const Terms& terms) const {
    ExactPolynomial result{ring_.list(), {}, {}};
    for (const auto& [monomial, value] : terms) {
      ExactPolynomial coefficient = value.terms(parameters_);
      for (std::size_t i = 0; i < coefficient.size(); ++i) {
        result.support.push_back(monomial.data());
        for (std::size_t k = 0; k < parameters_.variables(); ++k)
          ring_.set(result.support[result.size() - 1], first_ + k,
                    parameters_.exponent(coefficient.support[i], k));
      }
      std::ranges::copy(coefficient.residues, std::back_inserter(result.residues));
      std::ranges::move(coefficient.integers, std::back_inserter(result.integers));
    }
    return sorted(ring_, std::move(result));
  }

  [[nodiscard]] Coefficient gcd(const Coefficient& left, const Coefficient& right) const {
    constexpr std::size_t scratch_per_term = 512;
    context_.check_interrupt();
    require_memory(scratch_per_term * (left.size() + right.size()));
    Coefficient result(domain_);
    if (domain_.gcd(result.get(), left.get(), right.get()) == 0)
      throw Error(Error::Kind::limit,
                  "the degrees in the parameters are too high for FLINT; make the parameters variables");
    return result;
  }

  /// Nothing unless the division is exact.
  [[nodiscard]] std::optional<Coefficient> divided(const Coefficient& dividend,
                                                   const Coefficient& divisor) const {
    context_.check_interrupt();
    Coefficient result(domain_);
    if (domain_.divides(result.get(), dividend.get(), divisor.get()) == 0) return std::nullopt;
    return result;
  }

  void divide(Coefficient& multiple, const Coefficient& divisor) const {
    context_.check_interrupt();
    domain_.divides(multiple.get(), multiple.get(), divisor.get());
  }

  void remove_content(Terms& terms) const {
    Coefficient content = terms.begin()->second;
    for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
      if (content.is_constant()) return;
      if (!divided(term->second, content)) content = gcd(content, term->second);
    }
    for (auto& term : terms) divide(term.second, content);
  }

  /// Scales the terms as little as makes `coefficient`, which is one of theirs, a multiple of `lead`. Returns
  /// the quotient.
  [[nodiscard]] Coefficient multiplier(Terms& terms, Coefficient coefficient, Coefficient lead) const {
    if (std::optional<Coefficient> quotient = divided(coefficient, lead)) return std::move(*quotient);
    const Coefficient common = gcd(lead, coefficient);
    divide(lead, common);
    divide(coefficient, common);
    for (auto& entry : terms) {
      context_.check_interrupt();
      entry.second = entry.second * lead;
    }
    return coefficient;
  }

  void cancel(Terms& terms, typename Terms::iterator term, const Terms& reducer) const {
    const Coefficient other = multiplier(terms, term->second, reducer.begin()->second);
    std::vector<Word> shift = ring_.one();
    std::vector<Word> product = ring_.one();
    ring_.divide(term->first.data(), reducer.begin()->first.data(), shift.data());
    for (const auto& [monomial, value] : reducer) {
      context_.poll(Cost::limb, 100 + 10 * value.size() * other.size());
      ring_.multiply(monomial.data(), shift.data(), product.data());
      Coefficient& place = terms.try_emplace(product, domain_).first->second;
      domain_.sub(place.get(), place.get(), (value * other).get());
    }
  }

  Context& context_;
  const Domain& domain_;
  const Ring& ring_;
  Monomials parameters_;
  std::size_t first_;
  std::vector<Terms> basis_;
};

}  // namespace

MonomialList without_parameters(const Ring& ring, std::size_t parameters, MonomialList monomials) {
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    for (std::size_t k = 1; k <= parameters; ++k) ring.set(monomials[i], ring.variables() - k, 0);
  }
  return monomials;
}

ExactPolynomials reduce_over_parameters(Context& context, const Ring& ring, std::uint32_t characteristic,
                                        std::size_t parameters, ExactPolynomials basis) {
  const Ring wide = ring.with_bits(32);
  basis = repacked(ring, wide, std::move(basis));
  return in_domain(parameters, characteristic, [&](const auto& domain) {
    Interreduction interreduction(context, domain, wide, parameters);
    ExactPolynomials reduced;
    for (const Index i :
         minimal_generators(context, wide, without_parameters(wide, parameters, leads_of(wide, basis))))
      normalise(characteristic, reduced.emplace_back(interreduction.add(basis[i])));
    return reduced;
  });
}

}  // namespace saturation::core
