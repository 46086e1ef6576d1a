// `Arithmetic` for the model that is being compiled.
#pragma once

#include "numeric/actions/general_fglm.hpp"
#include "numeric/actions/nilradical.hpp"
#include "numeric/actions/sparse_fglm.hpp"
#include "numeric/linear/clusters.hpp"
#include "numeric/linear/reduction.hpp"
#include "numeric/linear/relations.hpp"
#include "numeric/linear/trial_reduction.hpp"
#include "numeric/models/arithmetic.hpp"

namespace SATURATION_MODEL {

class ModelRows final : public Rows {
 public:
  ModelRows(Algebra& algebra, ReducedRows rows) : algebra_(algebra), rows_(std::move(rows)) {
    width = rows_.width;
    pivots = rows_.pivots;
  }

  [[nodiscard]] std::size_t size() const override { return rows_.size(); }
  [[nodiscard]] std::size_t dense_entries() const override { return rows_.dense.size() * width; }
  [[nodiscard]] std::size_t rows_per_thread() const override { return rows_.rows_per_thread(); }

  [[nodiscard]] std::vector<Index> columns_of(std::size_t row) const override {
    std::vector<Index> columns;
    rows_.for_each_entry(row, [&](Index column, const Element& /*value*/) { columns.push_back(column); });
    return columns;
  }

  [[nodiscard]] std::vector<Cluster> clusters(const std::vector<Index>& labels) const override {
    return find_clusters(algebra_.context, rows_, labels);
  }

  [[nodiscard]] std::shared_ptr<const Coefficients> read(const Cluster& cluster, Index id) const override {
    const std::shared_ptr<Coefficients> block = read_cluster(algebra_.context, rows_, cluster, id);
    algebra_.fill_planes(*block);
    return block;
  }

 private:
  Algebra& algebra_;
  ReducedRows rows_;
};

inline OwnedRows owned(Algebra& algebra, std::optional<ReducedRows> rows) {
  return rows ? std::make_unique<ModelRows>(algebra, std::move(*rows)) : nullptr;
}

class ModelOperators final : public Operators {
 public:
  ModelOperators(Algebra& algebra, const ActionLayout& layout, ReducedRows forms)
      : algebra_(algebra), action_(algebra, layout, std::move(forms)) {}

  [[nodiscard]] std::size_t dense_rows(std::size_t variable) const override {
    return action_.dense_rows(variable);
  }

  bool find_recurrences() override {
    sequence_ = checked_recurrences(algebra_, action_).value_or(RecurrentSequence{});
    return !sequence_.recurrences.empty();
  }

  OwnedRows shape_basis(Index coordinates, Index divisors) override {
    return owned(algebra_, SATURATION_MODEL::shape_basis(algebra_, sequence_, coordinates, divisors));
  }

  OwnedRows hermite_relations(std::size_t dimension, std::span<const Index> order) override {
    return owned(algebra_, SATURATION_MODEL::hermite_relations(algebra_, sequence_, dimension, order));
  }

  std::optional<Visited> general_fglm(const Ring& target, const std::vector<Index>& variables,
                                      bool only_on_sparse_rows) override {
    std::optional<Walk> walk = only_on_sparse_rows
                                   ? general_fglm_on_sparse_rows(algebra_, action_, target, variables)
                                   : SATURATION_MODEL::general_fglm(algebra_, action_, target, variables);
    if (!walk) return std::nullopt;
    return Visited{std::move(walk->monomials), std::move(walk->moves),
                   owned(algebra_, std::move(walk->basis))};
  }

  OwnedRows nilradical(std::span<const Index> columns) override {
    return owned(algebra_, SATURATION_MODEL::nilradical(algebra_, action_, columns));
  }

 private:
  Algebra& algebra_;
  Action action_;
  RecurrentSequence sequence_;
};

class ModelRandomSums final : public RandomSums {
 public:
  ModelRandomSums(Algebra& algebra, std::size_t rows, std::size_t width)
      : algebra_(algebra),
        sums_(std::make_shared<Coefficients>(0, rows, width, algebra.context.arena(), element_words)) {}

  [[nodiscard]] std::size_t factors() const override { return factors_.size(); }
  void append_factor(bool is_one) override {
    factors_.push_back(is_one ? 1 : algebra_.field.random(algebra_.context.random()));
  }

  void add(std::size_t row, std::size_t first, std::size_t factor, const Coefficients* block, Index place,
           std::span<const Source> sources) override {
    const Field field = algebra_.field;
    Element* const sums = values_of(*sums_, row) + first;
    for (const Source& source : sources) {
      if (place < source.start) continue;
      const Element value = block == nullptr ? 1 : values_of(*block, source.row)[place];
      sums[source.column] =
          field.reduce(field.add_product(Accumulator{sums[source.column]}, value, factors_[factor]));
    }
  }

  std::shared_ptr<const Coefficients> finish() override {
    algebra_.fill_planes(*sums_);
    return sums_;
  }

 private:
  Algebra& algebra_;
  std::shared_ptr<Coefficients> sums_;
  std::vector<Element> factors_;
};

class ModelArithmetic : public Arithmetic {
 public:
  template <class Prime>
  ModelArithmetic(Context& context, const Kernels& kernels, const Prime& prime)
      : algebra(context, kernels, prime) {}

  [[nodiscard]] std::uint32_t capped_prime() const override { return algebra.field.capped_prime(); }
  [[nodiscard]] std::size_t limbs() const override { return divide_up(sizeof(Element), sizeof(Residue)); }

  std::shared_ptr<const Coefficients> row_of(Index id, std::span<const Residue> values) override {
    const auto block = std::make_shared<Coefficients>(id, 1, values.size() / limbs(), nullptr, element_words);
    for (std::size_t i = 0; i < block->width; ++i)
      values_of(*block, 0)[i] = algebra.field.read(&values[i * limbs()]);
    algebra.fill_planes(*block);
    return block;
  }

  OwnedRows echelon_form(const Matrix& matrix, const Operands& operands,
                         const EchelonRequest& request) override {
    return owned(algebra, SATURATION_MODEL::echelon_form(algebra, matrix, operands, request));
  }

  OwnedRows remainders(const Matrix& matrix, const Operands& operands) override {
    return owned(algebra, forms(matrix, operands));
  }

  OwnedRows random_remainders(const Matrix& matrix, const Operands& operands, std::size_t count) override {
    return owned(algebra, SATURATION_MODEL::random_remainders(algebra, matrix, operands, count));
  }

  OwnedRows relations(const Matrix& matrix, const Operands& operands, Index components,
                      const std::function<std::vector<Index>(const std::vector<Index>&)>& select) override {
    const Relations all(algebra, forms(matrix, operands), components);
    return owned(algebra, all.relations(select(all.dependent())));
  }

  std::unique_ptr<Operators> operators(const Matrix& matrix, const Operands& operands,
                                       const ActionLayout& layout) override {
    return std::make_unique<ModelOperators>(algebra, layout, forms(matrix, operands));
  }

  OwnedRows squarefree_row(const Matrix& matrix, const Operands& operands,
                           const std::vector<Index>& exponents) override {
    return owned(algebra, SATURATION_MODEL::squarefree_row(algebra, forms(matrix, operands), exponents));
  }

  OwnedRows rows_times_derivative(const Matrix& matrix, const Operands& operands,
                                  const std::vector<Index>& exponents) override {
    return owned(algebra,
                 SATURATION_MODEL::rows_times_derivative(algebra, forms(matrix, operands), exponents));
  }

  std::vector<bool> lack_common_roots(const Matrix& matrix, const Operands& operands,
                                      const std::vector<Index>& exponents,
                                      const std::vector<std::size_t>& groups) override {
    return SATURATION_MODEL::lack_common_roots(algebra, forms(matrix, operands), exponents, groups);
  }

  std::unique_ptr<Trial> trial(const Ring& ring, const MonomialTable& columns, Index targets) override {
    return std::make_unique<TrialReduction>(algebra, ring, columns, targets);
  }

  std::unique_ptr<RandomSums> random_sums(std::size_t rows, std::size_t width) override {
    return std::make_unique<ModelRandomSums>(algebra, rows, width);
  }

  Algebra algebra;

 private:
  ReducedRows forms(const Matrix& matrix, const Operands& operands) {
    return SATURATION_MODEL::remainders(algebra, matrix, operands);
  }
};

}  // namespace SATURATION_MODEL
