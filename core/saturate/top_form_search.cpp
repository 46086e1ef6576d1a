#include "saturate/top_form_search.hpp"

#include <unordered_set>

#include "linalg/lanes.hpp"
#include "poly/slices.hpp"
#include "saturate/products.hpp"

namespace saturation {
namespace {

/// The largest degree below `bound` in the supports, or -1.
Degree next_degree_below(const Ring& ring, const Summands& summands, Degree bound) {
  Degree next = -1;
  std::unordered_set<const Block*> seen;
  for (const Rows& rows : summands) {
    for (const Row& row : rows) {
      const MonomialList& support = row.block->support;
      if (!seen.insert(row.block.get()).second) continue;
      for (std::size_t j = 0; j < support.size(); ++j) {
        if (const Degree degree = ring.degree(support[j]); degree < bound) next = std::max(next, degree);
      }
    }
  }
  return next;
}

}  // namespace

void TopFormSearch::start(const Rows& basis) {
  const Reducers none(ring_, engine_.kernels, {});
  monic_ = span_modulo(engine_, ring_, none, {by_});
  is_spent_ = monic_.empty() || is_homogeneous(ring_, basis);
  if (is_spent_) return;
  trick_.emplace(engine_, ring_, Generators{top_forms(ring_, basis), true},
                 normal_forms(engine_, ring_, none, top_forms(ring_, monic_)).front());
}

/// Each round adds to h the terms that cancel the highest part of the remainder of h f, as far as any can.
/// Returns the combinations for which nothing remains.
Rows TopFormSearch::lifted(const Rows& basis, const Rows& forms, double limit) {
  // A multiplication changes the sign, but for that by a term, which leaves its coefficient out.
  const Row plain = normal_forms(engine_, ring_, Reducers(ring_, engine_.kernels, {}), monic_).front();
  const Row factor =
      is_term(plain) ? plain : Multiplication(engine_, ring_, {}, plain)({unit_row(ring_)}).front();
  const Multiplication multiply(engine_, ring_, basis, factor);
  Summands terms{forms};
  Summands remainders{multiply(forms)};
  for (Degree degree = no_degree; (degree = next_degree_below(ring_, remainders, degree)) >= 0;) {
    if (engine_.context.work() > limit) return {};
    Summands parts;
    for (const Rows& rows : remainders)
      parts.push_back(slices(rows, [&](const Word* monomial) { return ring_.degree(monomial) == degree; }));
    Rows correction = trick_->cofactors(parts);
    if (std::ranges::all_of(correction, &Row::is_zero)) continue;
    remainders.push_back(multiply(correction));
    terms.push_back(std::move(correction));
  }
  return without_remainder(engine_, ring_, terms, remainders);
}

std::optional<Rows> TopFormSearch::up_to(F4& f4, Degree bound, double budget) {
  // The forms take a third of a whole search or less, and a search that they leave open needs the rest.
  constexpr double share = 0.25;
  const double limit = engine_.context.work() + budget;
  if (!trick_ && !is_spent_) start(f4.basis().rows());
  if (is_spent_) return std::nullopt;
  std::optional<Rows> forms = trick_->first_new_elements(
      bound == no_degree ? bound : bound + ring_.degree(monic_.front().lead()), share * budget);
  if (!forms || forms->empty()) return forms;

  // Lifting a form costs about as much as two rows of the whole trick, and may fail.
  const bool may_lift = forms->size() <= most_lanes || 2 * forms->size() <= trick_->last_rank();
  const Rows found = may_lift ? lifted(f4.basis().rows(), *forms, limit) : Rows{};
  is_spent_ = true;
  trick_.reset();
  return found.empty() ? std::nullopt : std::optional(found);
}

void TopFormSearch::follow(const Rows& added) {
  if (trick_) trick_->extend_basis(top_forms(ring_, added));
}

}  // namespace saturation
