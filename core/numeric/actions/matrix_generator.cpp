#include "numeric/actions/matrix_generator.hpp"

#include <numeric>

#include "numeric/actions/action.hpp"
#include "numeric/linear/dense_echelon.hpp"

namespace SATURATION_MODEL {

MatrixGenerator::MatrixGenerator(Algebra& algebra, std::size_t rows, std::size_t columns)
    : algebra_(algebra),
      rows_(rows),
      columns_(columns),
      all_(rows + columns),
      discrepancies_(zero_rows(rows + columns, columns)) {
  for (std::size_t i = 0; i < all_.size(); ++i) {
    all_[i].coefficients.resize(2 * rows);
    if (i < rows) {
      all_[i].coefficients[i] = 1;
    } else {
      all_[i].length = 1;
      discrepancies_.dense[i][i - rows] = 1;
    }
  }
}

/// Those of the failed recurrences stay as they are, since these move along with the sequence.
bool MatrixGenerator::compute_discrepancies() {
  const std::size_t length = longest(recurrences());
  std::vector<const Element*> right;
  for (std::size_t j = 0; j <= length && j < terms_.size(); ++j) {
    const std::vector<Element*>& term = terms_[terms_.size() - 1 - j].dense;
    right.insert(right.end(), term.begin(), term.end());
  }
  std::vector<const Element*> left;
  for (std::size_t i = 0; i < rows_; ++i) {
    all_[i].coefficients.resize(std::max(all_[i].coefficients.size(), right.size()));
    left.push_back(all_[i].coefficients.data());
    std::fill_n(discrepancies_.dense[i], columns_, 0);
  }
  algebra_.add_product(
      {discrepancies_.dense.data(), left.data(), right.data(), rows_, right.size(), 0, columns_});
  return std::any_of(discrepancies_.dense.begin(),
                     discrepancies_.dense.begin() + static_cast<std::ptrdiff_t>(rows_),
                     [&](const Element* row) {
                       return std::any_of(row, row + columns_, [](Element value) { return value != 0; });
                     });
}

/// The shortest recurrences with independent discrepancies fail; the others are corrected by them.
void MatrixGenerator::eliminate() {
  std::vector<Index> order(all_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index i) { return std::pair(all_[i].length, i < rows_); });
  DenseEchelon transposed(algebra_, all_.size());
  const std::span<Element*> batch = transposed.incoming(columns_);
  for (std::size_t j = 0; j < columns_; ++j) {
    for (std::size_t i = 0; i < order.size(); ++i) batch[j][i] = discrepancies_.dense[order[i]][j];
  }
  transposed.absorb();
  const ReducedRows form = std::move(transposed).finish();

  std::vector<Index> next_order;
  const ReducedRows factors = zero_rows(rows_, columns_);
  std::size_t width = 0;
  for (Index i = 0; i < order.size(); ++i) {
    if (std::ranges::binary_search(form.pivots, i)) continue;
    for (std::size_t k = 0; k < columns_; ++k)
      factors.dense[next_order.size()][k] = algebra_.field.negate(form.dense[k][i]);
    next_order.push_back(order[i]);
    width = (all_[order[i]].length + 1) * rows_;
  }
  for (const Index pivot : form.pivots) next_order.push_back(order[pivot]);
  std::vector<Recurrence> next;
  std::vector<Element*> discrepancies;
  std::vector<Element*> coefficients;
  for (const Index i : next_order) {
    std::vector<Element>& values = next.emplace_back(std::move(all_[i])).coefficients;
    values.resize(std::max(values.size(), width));
    coefficients.push_back(values.data());
    discrepancies.push_back(discrepancies_.dense[i]);
  }
  algebra_.add_product(
      {coefficients.data(), factors.dense.data(), coefficients.data() + rows_, rows_, columns_, 0, width});
  all_ = std::move(next);
  discrepancies_.dense = std::move(discrepancies);
}

bool MatrixGenerator::add_term(ReducedRows term) {
  terms_.push_back(std::move(term));
  const bool predicted = !compute_discrepancies();
  if (!predicted) eliminate();
  for (Recurrence& failed : std::span(all_).subspan(rows_)) {
    failed.coefficients.resize((++failed.length) * rows_);
    failed.coefficients.insert(failed.coefficients.begin(), rows_, 0);
  }
  return predicted;
}

}  // namespace SATURATION_MODEL
