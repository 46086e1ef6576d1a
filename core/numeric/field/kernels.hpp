#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "call/rounding.hpp"
#include "numeric/field/bundle.hpp"

namespace saturation::core {

/// Rows are reduced side by side, in a multiple of `lane_step` lanes.
constexpr std::size_t lane_step = 8;
constexpr std::size_t most_lanes = 32;

/// One row of a panel with the multiple of it that each lane receives.
struct ScaledRow {
  const Element* coefficients;
  const Accumulator* multipliers;
};

/// sums[columns[j] * lanes + lane] += rows[i].coefficients[j] * rows[i].multipliers[lane], summed over i,
/// for j in [begin, end). Sums are folded before and after. Columns may repeat.
struct PanelUpdate {
  Accumulator* sums;
  std::size_t lanes;
  const ScaledRow* rows;
  std::size_t row_count;
  const std::uint32_t* columns;
  std::size_t begin;
  std::size_t end;
  bool is_over_integers = false;      ///< Then nothing is folded, and the caller knows that the sums fit.
  const PanelUpdate* next = nullptr;  ///< If given, its first entries are fetched meanwhile.
};

/// target[i][j] += left[i][k] * right[k][j], summed over k < depth, for i < height and j in [begin, end).
template <class Element>
struct ProductOf {
  /// Up to this height and depth, rows of `right` may be targets as well; their old values are read.
  static constexpr std::size_t most_in_place = 48;
  Element* const* target;
  const Element* const* left;
  const Element* const* right;
  std::size_t height;
  std::size_t depth;
  std::size_t begin;
  std::size_t end;
};

using Product = ProductOf<Element>;

/// Linear forms on the columns of a matrix are evaluated side by side. So many values fill a cache line.
constexpr std::size_t forms_at_once = 16;

/// target[i] -= coefficients[j] * forms[columns[j] * forms_at_once + i], summed over j < count, for each form
/// i. The target is written last, so it may be among the operands.
template <class Element>
struct FormUpdateOf {
  Element* target;
  const Element* forms;
  const std::uint32_t* columns;
  const Element* coefficients;
  std::size_t count;
};

/// One row of a panel of bundles, with a multiplier for each target.
struct ScaledBundles {
  const Bundle* coefficients;
  const Bundle* multipliers;
};

/// sums[columns[j] * targets + t] -= rows[i].coefficients[j] * rows[i].multipliers[t], summed over i, for j
/// in [begin, end). Sums are folded before and after. Columns may repeat.
struct BundleUpdate {
  Bundle* sums;
  std::size_t targets;
  const ScaledBundles* rows;
  std::size_t row_count;
  const std::uint32_t* columns;
  std::size_t begin;
  std::size_t end;
};

/// The inner loops, compiled once for each instruction set.
struct Kernels {
  const char* name;
  /// The rate of `add_panel` beside that of the AVX2 kernel, for the choice between it and other code.
  double speed;
  void (*add_panel)(const Field&, const PanelUpdate&);
  void (*add_product)(const Field&, const Product&);
  /// Replaces `count` sums, a multiple of `lane_step`, by sign * sum as elements. False if all are zero.
  bool (*normalize)(const Field&, Accumulator* sums, std::size_t count, int sign);
  void (*subtract_forms)(const Field&, const FormUpdateOf<Element>&);
  void (*subtract_bundles)(const Fields&, const BundleUpdate&);
  /// Replaces `count` sums by elements, times the factor unless that is null. False if all are zero.
  bool (*normalize_bundles)(const Fields&, Bundle* sums, std::size_t count, const Bundle* factor);
};

Kernels portable_kernels();
Kernels avx2_kernels();
Kernels avx512_kernels();
Kernels neon_kernels();

/// The kernels that this processor can run, fastest first.
std::vector<Kernels> available_kernels();

/// The fastest kernels, or those that the environment variable SATURATION_KERNEL names.
Kernels select_kernels();

}  // namespace saturation::core
