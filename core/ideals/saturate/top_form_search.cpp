#include "ideals/saturate/top_form_search.hpp"

#include <unordered_set>

#include "engine/products.hpp"
#include "engine/slices.hpp"

namespace saturation::core {
namespace {

/// The largest degree below `bound` in the supports, or -1.
Degree next_degree_below(const Ring& ring, const Summands& summands, Degree bound) {
  Degree next = -1;
  std::unordered_set<const Block*> seen;
  for (const Polynomials& polynomials : summands) {
    for (const Polynomial& polynomial : polynomials) {
      const MonomialList& support = polynomial.block->support;
      if (!seen.insert(polynomial.block.get()).second) continue;
      for (std::size_t j = 0; j < support.size(); ++j) {
        if (const Degree degree = ring.degree(support[j]); degree < bound) next = std::max(next, degree);
      }
    }
  }
  return next;
}

}  // namespace

void TopFormSearch::start(const Polynomials& basis) {
  monic_ = span_of(engine_, ring_, {by_});
  is_spent_ = monic_.empty() || is_homogeneous(ring_, basis);
  if (is_spent_) return;
  trick_.emplace(engine_, ring_, Generators{top_forms(ring_, basis), true},
                 without_leads(engine_, ring_, top_forms(ring_, monic_)).front());
}

/// Each round adds to h the terms that cancel the highest part of the remainder of h f, as far as any can.
/// Returns the combinations for which nothing remains.
Polynomials TopFormSearch::lifted(const Polynomials& basis, const Polynomials& forms, double limit) {
  // A multiplication changes the sign, but for that by a term, which leaves its coefficient out.
  const Polynomial plain = without_leads(engine_, ring_, monic_).front();
  const Polynomial factor =
      is_term(plain) ? plain : Multiplication(engine_, ring_, {}, plain)({constant_one(ring_)}).front();
  const Multiplication multiply(engine_, ring_, basis, factor);
  Summands terms{forms};
  Summands remainders{multiply(forms)};
  for (Degree degree = no_degree; (degree = next_degree_below(ring_, remainders, degree)) >= 0;) {
    if (engine_.context.work() > limit) return {};
    Summands parts;
    for (const Polynomials& polynomials : remainders)
      parts.push_back(
          slices(polynomials, [&](const Word* monomial) { return ring_.degree(monomial) == degree; }));
    Polynomials correction = trick_->cofactors(parts);
    if (std::ranges::all_of(correction, &Polynomial::is_zero)) continue;
    remainders.push_back(multiply(correction));
    terms.push_back(std::move(correction));
  }
  return without_remainder(engine_, ring_, terms, remainders);
}

std::optional<Polynomials> TopFormSearch::up_to(F4& f4, Degree bound, double budget, double share) {
  const double limit = engine_.context.work() + budget;
  if (!trick_ && !is_spent_) start(f4.basis().elements());
  if (is_spent_) return std::nullopt;
  std::optional<Polynomials> forms = trick_->first_new_elements(
      bound == no_degree ? bound : bound + ring_.degree(monic_.front().lead()), share * budget);
  if (!forms || forms->empty()) return forms;

  // Lifting a form costs about as much as two rows of the whole trick, and may fail.
  const bool may_lift = forms->size() <= most_lanes || 2 * forms->size() <= trick_->last_rank();
  const Polynomials found = may_lift ? lifted(f4.basis().elements(), *forms, limit) : Polynomials{};
  is_spent_ = true;
  trick_.reset();
  return found.empty() ? std::nullopt : std::optional(found);
}

void TopFormSearch::follow(const Polynomials& added) {
  if (trick_) trick_->extend_basis(top_forms(ring_, added));
}

}  // namespace saturation::core
