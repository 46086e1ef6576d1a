#pragma once

#include <span>

#include <optional>
#include "numeric/linear/algebra.hpp"
#include "numeric/linear/reduced_rows.hpp"
#include "steps/step.hpp"

namespace SATURATION_MODEL {

/// The multiplication matrices of an `ActionLayout`.
class Action {
 public:
  Action(Algebra& algebra, const ActionLayout& layout, ReducedRows normal_forms);

  [[nodiscard]] const ActionLayout& layout() const { return layout_; }
  [[nodiscard]] std::span<Element* const> start_rows() const {
    return std::span(forms_.dense).first(std::size_t{layout_.start_vectors} * layout_.components);
  }
  [[nodiscard]] const ReducedRows& forms() const { return forms_; }
  [[nodiscard]] std::size_t dense_rows(std::size_t variable) const { return dense_[variable].size(); }
  /// Generic forms have most monomials, and structured ones a few hundredths.
  [[nodiscard]] bool is_full(std::size_t entries) const { return 4 * entries > layout_.size; }
  /// Whether the normal forms are so long that their combinations fill in at once.
  [[nodiscard]] bool has_full_rows() const;

  /// The true products. Throws `BeyondBound`.
  void multiply(std::size_t variable, std::span<Element* const> rows,
                std::span<Element* const> products) const;

  /// The products in the first `kept` coordinates.
  void multiply_truncated(std::size_t variable, std::span<Element* const> rows,
                          std::span<Element* const> products) const {
    apply(variable, rows, products, layout_.kept);
  }

 private:
  void apply(std::size_t variable, std::span<Element* const> rows, std::span<Element* const> products,
             Index width) const;

  Algebra& algebra_;
  const ActionLayout& layout_;
  ReducedRows forms_;
  std::vector<std::vector<Index>>
      dense_;  ///< For each variable, the monomials whose products have dense rows.
};

}  // namespace SATURATION_MODEL
