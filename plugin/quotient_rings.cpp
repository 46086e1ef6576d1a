#include "quotient_rings.hpp"

#include <algorithm>
#include <utility>

#include "singular.hpp"

namespace saturation::plugin {
namespace {

template <class Predicate>
void drop_if(ideal basis, ring host, const Predicate& is_dropped) {
  for (poly& element : generators(basis)) {
    if (element != nullptr && is_dropped(element)) p_Delete(&element, host);
  }
  idSkipZeroes(basis);
}

template <class Predicate>
bool has_element(ideal elements, const Predicate& holds) {
  return std::ranges::any_of(generators(elements),
                             [&](poly element) { return element != nullptr && holds(element); });
}

bool involves(poly polynomial, const std::vector<bool>& variables, ring host) {
  for (; polynomial != nullptr; polynomial = pNext(polynomial)) {
    for (int i = 0; i < rVar(host); ++i) {
      if (variables[i] && p_GetExp(polynomial, i + 1, host) != 0) return true;
    }
  }
  return false;
}

bool have_common_variable(poly left, poly right, ring host) {
  for (int i = 1; i <= rVar(host); ++i) {
    if (p_GetExp(left, i, host) != 0 && p_GetExp(right, i, host) != 0) return true;
  }
  return false;
}

bool is_zero_in_quotient(poly element, long rank, ring host) {
  const auto none = owned(idInit(1, static_cast<int>(rank)), host);
  const unsigned options = std::exchange(si_opt_1, si_opt_1 & ~(Sy_bit(OPT_PROT) | Sy_bit(OPT_DEGBOUND)));
  const auto remainder = owned(kNF(none.get(), host->qideal, element, 0, KSTD_NF_LAZY), host);
  si_opt_1 = options;
  return remainder == nullptr;
}

}  // namespace

void drop_leads_of_relations(ideal basis, ring host) {
  drop_if(basis, host, [&](poly element) {
    return has_element(host->qideal,
                       [&](poly relation) { return p_LmDivisibleByNoComp(relation, element, host); });
  });
}

// A relation without the variables lies in the ideal. The pairs of any other reduce to zero if its lead is
// coprime to those of the basis.
bool settle_elimination(ideal basis, const std::vector<bool>& eliminated, ring host) {
  drop_if(basis, host, [&](poly element) { return is_zero_in_quotient(element, basis->rank, host); });
  const bool is_in_doubt = has_element(host->qideal, [&](poly relation) {
    return involves(relation, eliminated, host) &&
           has_element(basis, [&](poly element) { return have_common_variable(relation, element, host); });
  });
  if (!is_in_doubt) drop_leads_of_relations(basis, host);
  return !is_in_doubt;
}

}  // namespace saturation::plugin
