#include "poly/hilbert.hpp"

#include "poly/divisors.hpp"

namespace saturation {
namespace {

bool add_term(HilbertNumerator& sum, Degree degree, std::int64_t value, int sign) {
  std::int64_t& place = sum[degree];
  const bool overflow =
      sign > 0 ? __builtin_add_overflow(place, value, &place) : __builtin_sub_overflow(place, value, &place);
  if (place == 0) sum.erase(degree);
  return !overflow;
}

/// A power of the variable that occurs most often, with a median exponent; nothing if no two generators meet.
std::optional<std::vector<Word>> choose_pivot(const Ring& ring, const MonomialList& generators) {
  std::vector<Index> occurrences(ring.variables() + 1);
  for (std::size_t i = 0; i < generators.size(); ++i) {
    ring.for_each_exponent(generators[i], [&](std::size_t variable, Exponent) { ++occurrences[variable]; });
  }
  const std::size_t variable = std::ranges::max_element(occurrences) - occurrences.begin();
  if (occurrences[variable] <= 1) return std::nullopt;
  std::vector<Exponent> exponents;
  for (std::size_t i = 0; i < generators.size(); ++i) {
    const Exponent exponent = ring.exponent(generators[i], variable);
    if (exponent != 0 && ring.count_variables(generators[i]) > 1) exponents.push_back(exponent);
  }
  const auto median = exponents.begin() + static_cast<std::ptrdiff_t>(exponents.size() / 2);
  std::ranges::nth_element(exponents, median);
  return ring.power(variable, *median);
}

}  // namespace

std::optional<HilbertNumerator> subtract(HilbertNumerator left, const HilbertNumerator& right, Degree shift) {
  for (const auto& [degree, value] : right) {
    if (!add_term(left, degree + shift, value, -1)) return std::nullopt;
  }
  return left;
}

// Bigatti's pivot rule: the series of I is that of I + <m> plus t^deg(m) times that of I : m.
std::optional<HilbertNumerator> hilbert_numerator(const Context& context, const Ring& ring,
                                                  const MonomialList& generators) {
  HilbertNumerator sum;
  std::vector<std::pair<MonomialList, Degree>> pending;
  pending.emplace_back(select(generators, minimal_generators(ring, generators)), 0);
  while (!pending.empty()) {
    context.check_interrupt();
    const auto [ideal, shift] = std::move(pending.back());
    pending.pop_back();
    if (const auto pivot = choose_pivot(ring, ideal)) {
      MonomialList enlarged = ring.list();
      MonomialList quotient = ring.list(ideal.size());
      for (std::size_t i = 0; i < ideal.size(); ++i) {
        ring.excess(ideal[i], pivot->data(), quotient[i]);
        if (!ring.divides(pivot->data(), ideal[i])) enlarged.push_back(ideal[i]);
      }
      enlarged.push_back(pivot->data());
      pending.emplace_back(std::move(enlarged), shift);
      pending.emplace_back(select(quotient, minimal_generators(ring, quotient)),
                           shift + ring.degree(pivot->data()));
      continue;
    }
    std::optional<HilbertNumerator> product = HilbertNumerator{{shift, 1}};
    for (std::size_t i = 0; i < ideal.size() && product; ++i)
      product = subtract(*product, *product, ring.degree(ideal[i]));
    if (!product) return std::nullopt;
    for (const auto& [degree, value] : *product) {
      if (!add_term(sum, degree, value, 1)) return std::nullopt;
    }
  }
  return sum;
}

}  // namespace saturation
