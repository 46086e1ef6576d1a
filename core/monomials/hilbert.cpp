#include "monomials/hilbert.hpp"

#include <numeric>

#include "monomials/divisors.hpp"

namespace saturation::core {
namespace {

struct CoefficientOverflow {};

/// sum += factor t^shift terms.
void add_multiple(HilbertNumerator& sum, const HilbertNumerator& terms, std::int64_t factor, Degree shift) {
  for (auto [degree, value] : terms) {
    const auto place = sum.try_emplace(degree + shift).first;
    if (__builtin_mul_overflow(value, factor, &value) ||
        __builtin_add_overflow(place->second, value, &place->second))
      throw CoefficientOverflow();
    if (place->second == 0) sum.erase(place);
  }
}

/// The generators in groups that share no variable with each other.
std::vector<MonomialList> independent_parts(const Ring& ring, const MonomialList& generators) {
  std::vector<Index> parent(generators.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](Index i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  std::vector<Index> first_with(ring.variables(), no_index);
  for (Index i = 0; i < generators.size(); ++i) {
    ring.for_each_exponent(generators[i], [&](std::size_t variable, Exponent) {
      if (first_with[variable] == no_index) first_with[variable] = i;
      const Index earlier = root(first_with[variable]);
      parent[root(i)] = earlier;
    });
  }
  std::vector<MonomialList> parts;
  std::vector<Index> part_of(generators.size(), no_index);
  for (Index i = 0; i < generators.size(); ++i) {
    Index& part = part_of[root(i)];
    if (part == no_index) {
      part = parts.size();
      parts.push_back(ring.list());
    }
    parts[part].push_back(generators[i]);
  }
  return parts;
}

/// A power of the variable that occurs most often, with a median exponent. Of several such variables the
/// middle one is taken, which cuts a chain in halves.
std::vector<Word> choose_pivot(const Ring& ring, const MonomialList& generators) {
  std::vector<Index> occurrences(ring.variables());
  for (std::size_t i = 0; i < generators.size(); ++i)
    ring.for_each_exponent(generators[i], [&](std::size_t variable, Exponent) { ++occurrences[variable]; });
  const Index most = std::ranges::max(occurrences);
  std::size_t variable = 0;
  for (auto skipped = std::ranges::count(occurrences, most) / 2;
       occurrences[variable] != most || skipped-- > 0;)
    ++variable;
  std::vector<Exponent> exponents;
  for (std::size_t i = 0; i < generators.size(); ++i) {
    const Exponent exponent = ring.exponent(generators[i], variable);
    if (exponent != 0 && ring.count_variables(generators[i]) > 1) exponents.push_back(exponent);
  }
  const auto median = exponents.begin() + static_cast<std::ptrdiff_t>(exponents.size() / 2);
  std::ranges::nth_element(exponents, median);
  return ring.power(variable, *median);
}

/// For minimal generators. The numerators of independent parts multiply. Within a part, Bigatti's rule
/// applies: the series of I is that of I + <m> plus t^deg(m) times that of I : m.
HilbertNumerator numerator_of(Context& context, const Ring& ring, const MonomialList& generators) {
  context.charge(Cost::monomial_word,
                 400 + 4 * ring.variables() + generators.size() * (80 + 4 * ring.words()));
  HilbertNumerator product{{0, 1}};
  for (const MonomialList& part : independent_parts(ring, generators)) {
    context.charge(Cost::hilbert_term, 2 * product.size());
    if (part.size() == 1) {
      add_multiple(product, HilbertNumerator(product), -1, ring.degree(part[0]));
      continue;
    }
    const std::vector<Word> pivot = choose_pivot(ring, part);
    MonomialList enlarged = ring.list();
    MonomialList quotient = ring.list(part.size());
    for (std::size_t i = 0; i < part.size(); ++i) {
      ring.excess(part[i], pivot.data(), quotient[i]);
      if (!ring.divides(pivot.data(), part[i])) enlarged.push_back(part[i]);
    }
    enlarged.push_back(pivot.data());
    HilbertNumerator factor = numerator_of(context, ring, enlarged);
    add_multiple(factor, numerator_of(context, ring, minimalised(context, ring, quotient)), 1,
                 ring.degree(pivot.data()));
    for (const auto& [degree, value] : std::exchange(product, {})) {
      context.charge(Cost::hilbert_term, factor.size());
      add_multiple(product, factor, value, degree);
    }
  }
  return product;
}

}  // namespace

std::pair<Degree, std::int64_t> lowest_difference(const HilbertNumerator& left,
                                                  const HilbertNumerator& right) {
  const auto [first, second] = std::ranges::mismatch(left, right);
  if (first == left.end() && second == right.end()) return {0, 0};
  if (second == right.end() || (first != left.end() && first->first < second->first)) return *first;
  if (first == left.end() || second->first < first->first) return {second->first, -second->second};
  return {first->first, first->second - second->second};
}

std::optional<HilbertNumerator> subtract(HilbertNumerator left, const HilbertNumerator& right, Degree shift) {
  try {
    add_multiple(left, right, -1, shift);
    return left;
  } catch (const CoefficientOverflow&) {
    return std::nullopt;
  }
}

HilbertSeries::HilbertSeries(Context& context, const Ring& ring, const MonomialList& generators,
                             std::vector<Index> components)
    : context_(context), ring_(ring), generators_(ring.list()) {
  for (std::size_t i = 0; i < generators.size(); ++i) {
    if (!ring.involves_extension(generators[i])) generators_.push_back(generators[i]);
  }
  if (ring.is_module()) components.insert(components.end(), {0, 1});
  components_ = ring.mask(components);
  compute();
}

void HilbertSeries::compute() {
  const double before = context_.work();
  std::map<std::vector<Word>, MonomialList> ideals;
  std::vector<Word> unit = ring_.one();
  for (std::size_t i = 0; i < generators_.size(); ++i) {
    ring_.gcd(generators_[i], components_.data(), unit.data());
    ring_.divide(generators_[i], unit.data(), ideals.try_emplace(unit, ring_.words()).first->second.append());
  }
  const HilbertNumerator one{{0, 1}};
  const MonomialList units = ring_.units();
  HilbertNumerator sum;
  try {
    for (std::size_t i = 0; i < units.size(); ++i) add_multiple(sum, one, 1, ring_.degree(units[i]));
    for (const auto& [component, ideal] : ideals) {
      add_multiple(sum, one, -1, ring_.degree(component.data()));
      add_multiple(sum, numerator_of(context_, ring_, minimalised(context_, ring_, ideal)), 1,
                   ring_.degree(component.data()));
    }
    numerator_ = std::move(sum);
  } catch (const CoefficientOverflow&) {
    numerator_.reset();
  }
  cost_ = context_.work() - before;
}

// The series of I + <m> is that of I less t^deg(m) times that of I : m. Most generators of that are variables
// or multiples of them, which are dropped at once.
void HilbertSeries::update(const Word* generator) {
  context_.charge(Cost::monomial_word, 10 * generators_.size() * ring_.words());
  MonomialList quotients = ring_.list();
  std::vector<Word> excluded = components_;
  std::vector<Word> quotient = ring_.one();
  for (std::size_t i = generators_.size(); i-- > 0;) {
    ring_.excess(generators_[i], generator, quotient.data());
    if (!ring_.coprime(quotient.data(), excluded.data())) continue;
    quotients.push_back(quotient.data());
    std::uint64_t total = 0;
    ring_.for_each_exponent(quotient.data(), [&](std::size_t, Exponent exponent) { total += exponent; });
    if (total == 1) ring_.lcm(quotient.data(), excluded.data(), excluded.data());
  }
  try {
    if (numerator_)
      add_multiple(*numerator_, numerator_of(context_, ring_, minimalised(context_, ring_, quotients)), -1,
                   ring_.degree(generator));
  } catch (const CoefficientOverflow&) {
    numerator_.reset();
  }
}

void HilbertSeries::add(const MonomialList& generators) {
  // Updating goes on for as long as it promises to cost less than the last computation did.
  const double start = context_.work();
  bool updates = true;
  for (std::size_t i = 0; i < generators.size(); ++i) {
    if (ring_.involves_extension(generators[i])) continue;
    updates = updates && (context_.work() - start) * static_cast<double>(generators.size()) <=
                             cost_ * static_cast<double>(i);
    if (updates) update(generators[i]);
    generators_.push_back(generators[i]);
  }
  if (!updates) compute();
}

}  // namespace saturation::core
