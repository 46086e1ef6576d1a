#include "monomials/staircase.hpp"

#include "call/rounding.hpp"

namespace saturation::core {

bool is_zero_dimensional(const Monomials& monomials, const MonomialList& leads) {
  return is_torsion(monomials, leads, monomials.one().data());
}

namespace {

/// Appends the monomials outside the ideal, up to a degree, whose quotient by their last variable is this
/// one.
void add_successors(const Ring& ring, const Divisors& leads, Degree bound, const Word* monomial,
                    MonomialList& found) {
  std::size_t last = ring.first_variable();
  ring.for_each_exponent(monomial, [&](std::size_t variable, Exponent) { last = std::max(last, variable); });
  const Degree room = bound - ring.degree(monomial);
  for (std::size_t variable = last; variable < ring.variables(); ++variable) {
    if (ring.weights()[variable] > room) continue;
    Word* const next = found.append();
    std::copy_n(monomial, ring.words(), next);
    ring.set(next, variable, ring.exponent(next, variable) + std::uint64_t{1});
    if (leads.contains(next)) found.resize(found.size() - 1);
  }
}

}  // namespace

std::optional<MonomialList> staircase(const Ring& ring, const Divisors& leads, Degree bound,
                                      std::size_t limit, Context* context) {
  constexpr std::size_t stretch = 128;  // Some ten microseconds of searching.
  MonomialList found = ring.list();
  const MonomialList units = ring.units();
  for (std::size_t i = 0; i < units.size(); ++i) {
    if (ring.degree(units[i]) <= bound && !leads.contains(units[i])) found.push_back(units[i]);
  }
  for (std::size_t done = 0; done < found.size();) {
    // The successors of so many monomials are hardly more than the limit.
    const std::size_t count =
        std::min(found.size() - done, std::max<std::size_t>(limit / (ring.variables() + 1), 1));
    std::vector<MonomialList> parts(divide_up(count, stretch), ring.list());
    in_ranges(context, parts.size(), 1, [&](std::size_t begin, std::size_t end) {
      MonomialList own = ring.list();
      for (std::size_t i = begin * stretch; i < std::min(count, end * stretch); ++i)
        add_successors(ring, leads, bound, found[done + i], own);
      parts[begin] = std::move(own);
    });
    done += count;
    for (const MonomialList& part : parts) {
      for (std::size_t i = 0; i < part.size(); ++i) {
        if (found.size() >= limit) return std::nullopt;
        found.push_back(part[i]);
      }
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

namespace {

/// The fewest variables that meet all monomials, if that is below `bound`. Some variable of the shortest is
/// among them.
std::size_t least_cover(Context& context, const Monomials& monomials, MonomialList open, std::size_t bound) {
  if (open.empty() || bound <= 1) return open.empty() ? 0 : bound;
  context.charge(Cost::monomial, open.size());
  std::size_t shortest = 0;
  for (std::size_t i = 1; i < open.size(); ++i) {
    if (monomials.count_variables(open[i]) < monomials.count_variables(open[shortest])) shortest = i;
  }
  const std::vector<Word> choices(open[shortest], open[shortest] + monomials.words());
  monomials.for_each_exponent(choices.data(), [&](std::size_t variable, Exponent) {
    MonomialList rest = monomials.list();
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (monomials.exponent(open[i], variable) == 0) rest.push_back(open[i]);
      monomials.set(open[i], variable, 0);  // The later choices are those without it.
    }
    bound = std::min(bound, 1 + least_cover(context, monomials, std::move(rest), bound - 1));
  });
  return bound;
}

}  // namespace

std::size_t dimension(Context& context, const Monomials& monomials, const MonomialList& leads) {
  MonomialList radicals = monomials.list(leads.size());
  for (std::size_t i = 0; i < leads.size(); ++i) monomials.radical(leads[i], radicals[i]);
  return monomials.variables() -
         least_cover(context, monomials, minimalised(context, monomials, radicals), monomials.variables());
}

MonomialList intersect_monomials(Context& context, const Monomials& monomials, const MonomialList& left,
                                 const MonomialList& right) {
  MonomialList result = monomials.list();
  const Divisors divisors(monomials, right);
  for (std::size_t i = 0; i < left.size(); ++i) {
    context.charge(Cost::monomial, 2 * monomials.words());
    if (divisors.contains(left[i])) {
      result.push_back(left[i]);
      continue;
    }
    context.charge(Cost::monomial_word, 5 * right.size() * monomials.words());
    for (std::size_t j = 0; j < right.size(); ++j) monomials.lcm(left[i], right[j], result.append());
  }
  return minimalised(context, monomials, result);
}

}  // namespace saturation::core
