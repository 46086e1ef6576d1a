#include "poly/staircase.hpp"

namespace saturation {

bool is_zero_dimensional(const Monomials& monomials, const MonomialList& leads) {
  return is_torsion(monomials, leads, monomials.one().data());
}

std::vector<Index> absent_variables(const Monomials& monomials, const MonomialList& leads) {
  const std::vector<Word> largest = monomials.lcm(leads);
  std::vector<Index> absent;
  for (Index variable = 0; variable < monomials.variables(); ++variable) {
    if (monomials.exponent(largest.data(), variable) == 0) absent.push_back(variable);
  }
  return absent;
}

std::optional<MonomialList> staircase(const Ring& ring, const Divisors& leads, Degree bound,
                                      std::size_t limit) {
  MonomialList found = ring.list();
  std::vector<Word> next = ring.one();
  const MonomialList units = ring.units();
  for (std::size_t i = 0; i < units.size(); ++i) {
    if (ring.degree(units[i]) <= bound && !leads.contains(units[i])) found.push_back(units[i]);
  }
  for (std::size_t i = 0; i < found.size(); ++i) {
    // Each monomial arises once: from its quotient by its last variable.
    std::size_t last = 0;
    ring.for_each_exponent(found[i], [&](std::size_t variable, Exponent) { last = variable; });
    const Degree room = bound - ring.degree(found[i]);
    for (std::size_t variable = std::max<std::size_t>(last, ring.first_variable());
         variable < ring.variables(); ++variable) {
      if (ring.weights()[variable] > room) continue;
      std::copy_n(found[i], ring.words(), next.data());
      ring.set(next.data(), variable, ring.exponent(next.data(), variable) + std::uint64_t{1});
      if (leads.contains(next.data())) continue;
      if (found.size() >= limit) return std::nullopt;
      found.push_back(next.data());
    }
  }
  return found;
}

bool is_torsion(const Monomials& monomials, const MonomialList& leads, const Word* monomial) {
  std::vector<Word> excess = monomials.one();
  std::vector<Word> powers = monomials.one();
  for (std::size_t i = 0; i < leads.size(); ++i) {
    monomials.excess(leads[i], monomial, excess.data());
    if (monomials.is_one(excess.data())) return true;
    if (monomials.count_variables(excess.data()) == 1)
      monomials.lcm(excess.data(), powers.data(), powers.data());
  }
  return monomials.count_variables(powers.data()) == monomials.variables();
}

bool is_torsion(const Monomials& monomials, const Divisors& leads, const Word* monomial, Index variable) {
  std::vector<Word> raised = monomials.mask({variable});
  monomials.lcm(monomial, raised.data(), raised.data());
  return leads.contains(raised.data());
}

MonomialList saturate_monomials(Context& context, const Monomials& monomials, const MonomialList& generators,
                                const Word* by) {
  std::vector<Index> variables;
  monomials.for_each_exponent(by, [&](std::size_t variable, Exponent) { variables.push_back(variable); });
  const std::vector<Word> mask = monomials.mask(variables);
  MonomialList result = monomials.list(generators.size());
  for (std::size_t i = 0; i < result.size(); ++i) monomials.excess(generators[i], mask.data(), result[i]);
  return minimalised(context, monomials, result);
}

MonomialList intersect_monomials(Context& context, const Monomials& monomials, const MonomialList& left,
                                 const MonomialList& right) {
  MonomialList result = monomials.list();
  const DivisorTree tree(monomials, right);
  for (std::size_t i = 0; i < left.size(); ++i) {
    context.charge(static_cast<double>(200 * monomials.words()));
    if (tree.find(left[i]) != no_index) {
      result.push_back(left[i]);
      continue;
    }
    context.charge(static_cast<double>(5 * right.size() * monomials.words()));
    for (std::size_t j = 0; j < right.size(); ++j) monomials.lcm(left[i], right[j], result.append());
  }
  return minimalised(context, monomials, result);
}

}  // namespace saturation
