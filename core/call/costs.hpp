// What the meter charges for each kind of operation, in nanoseconds of one thread with AVX2. bench/costs
// measures them. Only their ratios steer a run.
#pragma once

#include <array>
#include <cstdint>

namespace saturation::core {

enum class Cost : std::uint8_t {
  product,
  panel_entry,
  sparse_entry,
  trial_entry,
  bundle_product,
  copy,
  field_operation,
  lookup,
  column,
  row,
  pair,
  mask,
  monomial,
  monomial_word,
  hilbert_term,
  block,
  replayed_step,
  limb,
  estimate,
};

struct Price {
  const char* name;
  double nanoseconds;
};

/// In the order of `Cost`.
constexpr std::array prices{
    Price{"product", 0.04},        // A multiply-add in a matrix product.
    Price{"panel_entry", 1.1},     // An entry of a panel, for a full batch of lanes.
    Price{"sparse_entry", 2.5},    // Adding an entry to a sparse row.
    Price{"trial_entry", 1},       // The same in one lane of a trial reduction.
    Price{"bundle_product", 0.5},  // A multiply-add in all runs of a bundle.
    Price{"copy", 2},              // Moving a coefficient on its own.
    Price{"field_operation", 6},   // A product that is reduced at once.
    Price{"lookup", 2},            // A word of a monomial that is sought in a table in the cache.
    Price{"column", 130},          // Inserting a column, seeking its reducer, and sorting it.
    Price{"row", 60},              // Adding a target to a matrix.
    Price{"pair", 150},            // Forming or selecting a pair.
    Price{"mask", 0.5},            // Testing a mask of divisibility.
    Price{"monomial", 100},        // Making a monomial and seeking a divisor of it.
    Price{"monomial_word", 1},     // An operation on one word of two monomials.
    Price{"hilbert_term", 20},     // An operation on a term of a Hilbert numerator.
    Price{"block", 500},           // Allocating a block of polynomials.
    Price{"replayed_step", 1500},  // The allocations of a step in a replay.
    Price{"limb", 1},              // A product of two limbs of integers.
    Price{"estimate", 1},          // Work that has been priced already.
};
static_assert(prices.size() == static_cast<std::size_t>(Cost::estimate) + 1);

/// The work of so many operations of one kind.
template <class Count>
constexpr double price(Cost cost, Count count) {
  return prices[static_cast<std::size_t>(cost)].nanoseconds * static_cast<double>(count);
}

}  // namespace saturation::core
