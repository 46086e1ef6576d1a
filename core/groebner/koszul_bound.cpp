#include "groebner/koszul_bound.hpp"

#include <numeric>
#include "call/context.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {

Degree KoszulBound::socle_degree(const Ring& ring) const {
  return std::reduce(degrees_.begin(), degrees_.end()) - static_cast<Degree>(ring.variables());
}

std::optional<std::size_t> KoszulBound::missing(Context& context, const Ring& ring, const Divisors& leads,
                                                Degree degree, std::size_t limit) const {
  assert_that("the generators can be a regular sequence",
              [&] { return generators() <= ring.variables() + 1; });
  if (static_cast<std::size_t>(degree) > limit) return std::nullopt;
  const std::optional<MonomialList> monomials = staircase(ring, leads, degree, limit, &context);
  context.charge(Cost::monomial, monomials ? monomials->size() : limit);
  if (!monomials) return std::nullopt;
  // The sums may wrap around on the way, but the last is at most the number of monomials.
  std::vector<std::uint64_t> series(degree + 1, 1);
  context.charge(Cost::monomial_word, series.size() * (ring.variables() + generators()));
  for (std::size_t variable = 0; variable < ring.variables(); ++variable)
    std::partial_sum(series.begin(), series.end(), series.begin());
  for (const Degree shift : degrees_) {
    for (Degree k = degree; k >= shift; --k) series[k] -= series[k - shift];
  }
  assert_that("the Hilbert function is at least the bound",
              [&] { return series.back() <= monomials->size(); });
  return monomials->size() - series.back();
}

}  // namespace saturation::core
