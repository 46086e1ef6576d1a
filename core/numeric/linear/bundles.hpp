// Linear algebra on several runs of a trace at once. The runs share all work on indices, and even one short
// row fills the vectors.
#pragma once

#include <bitset>

#include "call/context.hpp"
#include "numeric/field/kernels.hpp"
#include "numeric/linear/clusters.hpp"
#include "steps/matrix.hpp"

namespace saturation::core {

using Bundles = CoefficientsOf<Bundle>;

/// Holds the rows of one step. A run whose rows take another shape than the given one is dropped, and its
/// values are meaningless from then on.
class BundleAlgebra {
 public:
  BundleAlgebra(Context& context, const Kernels& kernels, std::span<const std::uint32_t> primes);

  /// The bundles that a reduction needs beside its rows.
  static std::size_t sums_for(const Matrix& matrix);

  /// Replaces the rows by the remainders of the targets.
  void remainders(const Matrix& matrix, std::span<const Bundles* const> operands);
  /// Replaces them by the reduced echelon form of the remainders, which must have these pivots, one for each
  /// target.
  void echelon_form(const Matrix& matrix, std::span<const Bundles* const> operands,
                    const std::vector<Index>& pivots);
  /// A part of the rows, which must be zero in all other columns.
  std::shared_ptr<const Bundles> read(const Cluster& cluster);

  [[nodiscard]] bool follows(std::size_t run) const { return following_[run]; }
  [[nodiscard]] bool has_runs() const { return following_.any(); }
  void drop(std::size_t run) { following_.reset(run); }

  const Fields fields;

 private:
  class Batch;

  /// A monic row, which does not store its lead.
  struct Pivoted {
    Index pivot;
    Bundle* values;
  };

  void reduce(const Matrix& matrix, std::span<const Bundles* const> operands);
  void subtract(const BundleUpdate& update);
  bool eliminate(Bundle* row, std::span<const Pivoted> by, bool are_reduced);
  Index make_monic(Bundle* row, const std::vector<Index>& pivots);
  void charge(std::size_t entries);
  void require_zeros(std::span<const Bundle> values);

  Context& context_;
  const Kernels& kernels_;
  std::bitset<bundle_size> following_;
  Buffer<Bundle> sums_;  ///< Zero between batches.
  Buffer<Bundle> storage_;
  std::vector<Bundle*> rows_;
  Index width_ = 0;
  std::vector<Index> identity_;
  std::vector<bool> is_pivot_;
  std::vector<Bundle> factors_;
  std::vector<ScaledBundles> scaled_;
  std::uint64_t products_ = 0;  ///< Since the last charge.
};

}  // namespace saturation::core
