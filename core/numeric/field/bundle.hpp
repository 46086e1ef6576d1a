#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "numeric/field/field.hpp"

namespace saturation::core {

/// One cache line of sums, and one vector of the widest kernel.
constexpr std::size_t bundle_size = 8;

/// The values that one coefficient has in several runs of a trace.
using Bundle = std::array<Accumulator, bundle_size>;

/// The field of each run of a bundle, and their constants side by side.
struct Fields {
  /// From one to `bundle_size` primes, which need not differ. The last one fills the bundle.
  explicit Fields(std::span<const std::uint32_t> primes) {
    for (std::size_t run = 0; run < bundle_size; ++run) {
      const Field& field = each.emplace_back(primes[std::min(run, primes.size() - 1)]);
      fold_factor[run] = field.fold_factor();
      prime[run] = field.prime();
      largest[run] = field.largest();
      smallest[run] = field.smallest();
      reciprocal[run] = field.reciprocal();
    }
    products_per_fold = std::ranges::min(each, {}, &Field::products_per_fold).products_per_fold();
  }

  std::vector<Field> each;
  Bundle fold_factor{};
  Bundle prime{};
  Bundle largest{};
  Bundle smallest{};
  std::array<double, bundle_size> reciprocal{};
  std::size_t products_per_fold;
};

}  // namespace saturation::core
