#pragma once

#include <span>

#include "fglm/summands.hpp"
#include "linalg/algebra.hpp"
#include "linalg/reduced_rows.hpp"

namespace saturation {

/// How some variables act on the span of finitely many monomials of a staircase, the paper's Sigma. Only
/// products that leave the staircase have a dense row. A vector is `components` consecutive rows.
struct ActionLayout {
  Index size = 0;
  Index kept =
      0;  ///< The first monomials form the paper's Sigma', a quotient for the last variable's action.
  Index components = 1;
  Index start_vectors = 0;
  /// The monomial of each column of the normal forms. Those are the start vectors, then the dense rows.
  std::vector<Index> positions;
  /// For each variable and monomial: the product's position, or `size` plus the number of its normal form, or
  /// `no_index` if the product is beyond the degree bound.
  std::vector<std::vector<Index>> images;

  /// Appends the layout to the parameters of a step, and takes it off their front again. Nothing is returned
  /// unless it fits this many normal forms of this width.
  void write(std::vector<Index>& parameters) const;
  static std::optional<ActionLayout> read(std::span<const Index>& parameters, std::size_t forms,
                                          std::size_t width);
};

/// A product needs a normal form that is not known. `vector` is the row that was to be multiplied.
struct BeyondBound {
  std::vector<Element> vector;
};

/// The multiplication matrices of an `ActionLayout`.
class Action {
 public:
  Action(Algebra& algebra, const ActionLayout& layout, const ReducedRows& normal_forms);

  [[nodiscard]] const ActionLayout& layout() const { return layout_; }
  [[nodiscard]] std::span<Element* const> start_rows() const {
    return std::span(forms_.dense).first(std::size_t{layout_.start_vectors} * layout_.components);
  }
  [[nodiscard]] const ReducedRows& forms() const { return forms_; }
  [[nodiscard]] std::size_t dense_rows(std::size_t variable) const { return dense_[variable].size(); }
  /// Whether a symmetry splits the dense rows, which makes products cheaper.
  [[nodiscard]] bool splits() const { return !summands_.empty(); }

  /// The true products. Throws `BeyondBound`.
  void multiply(std::size_t variable, std::span<Element* const> rows,
                std::span<Element* const> products) const;

  /// The products in the first `kept` coordinates.
  void multiply_truncated(std::size_t variable, std::span<Element* const> rows,
                          std::span<Element* const> products) const {
    apply(variable, rows, products, layout_.kept);
  }

  /// An action on the first `kept` monomials and on `count` random projections of the others, which the one
  /// variable only shifts. It stands in for this one in tests. Its layout is written to `layout`, which must
  /// outlive it.
  [[nodiscard]] Action projected(std::size_t count, ActionLayout& layout) const;

 private:
  void apply(std::size_t variable, std::span<Element* const> rows, std::span<Element* const> products,
             Index width) const;

  Algebra& algebra_;
  const ActionLayout& layout_;
  ReducedRows forms_;
  std::vector<std::vector<Index>>
      dense_;                      ///< For each variable, the monomials whose products have dense rows.
  std::vector<Summand> summands_;  ///< Of the dense rows, if there is one variable and they split.
};

}  // namespace saturation
