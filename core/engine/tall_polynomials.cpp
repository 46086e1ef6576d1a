#include "engine/tall_polynomials.hpp"

#include "engine/direct_sum.hpp"

namespace saturation::core {
namespace {

/// The negatives of the normal forms of monomials. A new variable z with the reducer z + f takes z f to -f^2,
/// so squaring keeps that sign.
class NegatedForms {
 public:
  NegatedForms(Engine& engine, const Ring& ring, const Polynomials& basis)
      : engine_(engine),
        ring_(ring),
        extended_(ring.with_eliminated({0})),
        z_(extended_.power(ring.variables())),
        basis_(transfer(ring, extended_, basis)),
        known_(ring.words()) {
    const Polynomial one = without_leads(engine, extended_, {constant_one(extended_)}).front();
    known_.insert(ring.one().data());
    forms_.push_back(negated_square(one, extended_.one()));
  }

  /// Without a lead.
  Polynomial of(const Word* monomial) {
    return transfer(extended_, ring_, {forms_[number_of(monomial)]}).front();
  }

 private:
  Index number_of(const Word* monomial) {
    if (const Index number = known_.find(monomial); number != no_index) return number;
    std::vector<Word> half = ring_.one();
    std::vector<Word> odd = extended_.one();
    ring_.for_each_exponent(monomial, [&](std::size_t variable, Exponent exponent) {
      ring_.set(half.data(), variable, exponent / 2);
      extended_.set(odd.data(), variable, exponent % 2);
    });
    const Polynomial root = forms_[number_of(half.data())];
    forms_.push_back(negated_square(root, odd));
    return known_.insert(monomial);
  }

  /// The normal form of -f^2 times the monomial.
  Polynomial negated_square(const Polynomial& f, std::vector<Word> monomial) {
    const Basis reducers(extended_, concatenated({with_lead(f, z_.data())}, basis_));
    extended_.multiply(monomial.data(), z_.data(), monomial.data());
    Reduction reduction(engine_, extended_, reducers);
    reduction.append(f, monomial.data());
    return reduction.normal_forms().front();
  }

  Engine& engine_;
  const Ring& ring_;
  Ring extended_;
  std::vector<Word> z_;
  Polynomials basis_;
  MonomialTable known_;
  Polynomials forms_;  ///< For each known monomial.
};

}  // namespace

// Each monomial gives way to a tag, which reduces to its normal form.
Polynomial normal_form_by_squaring(Engine& engine, const Ring& ring, const Polynomials& basis,
                                   const Polynomial& polynomial) {
  assert_that("a tall polynomial has no lead", [&] { return !polynomial.has_lead(); });
  const MonomialList& support = polynomial.block->support;
  const DirectSum tagged = DirectSum::with_lower_copies(ring, 0);
  NegatedForms forms(engine, ring, basis);
  MonomialTable numbers(ring.words());
  Polynomials reducers;
  for (std::size_t j = 0; j < support.size(); ++j) {
    numbers.insert(support[j]);
    reducers.push_back(with_lead(transfer(ring, tagged.ring(), {forms.of(support[j])}).front(),
                                 tagged.lower(j, support.size()).data()));
  }
  const Polynomials tags = map_monomials(tagged.ring(), {polynomial}, [&](const Word* monomial, Word* image) {
    std::ranges::copy(tagged.lower(numbers.find(monomial), support.size()), image);
  });
  return transfer(tagged.ring(), ring, normal_forms(engine, tagged.ring(), {tagged.ring(), reducers}, tags))
      .front();
}

}  // namespace saturation::core
