#include "linalg/dense_echelon.hpp"

#include <numeric>

namespace saturation {

DenseEchelon::DenseEchelon(Algebra& algebra, Index width) : algebra_(algebra), is_pivot_(width) {
  form_.width = width;
  form_.arena = algebra.context.arena();
}

std::span<Element*> DenseEchelon::incoming(std::size_t count) {
  if (form_.dense.size() < rank() + count) form_.append_dense(rank() + count - form_.dense.size());
  batch_ = count;
  return {form_.dense.data() + rank(), count};
}

/// Clears the targets' entries in the pivot columns of the form's rows [first, last).
void DenseEchelon::eliminate(std::span<Element* const> targets, std::size_t first, std::size_t last) {
  const std::size_t depth = last - first;
  if (depth == 0 || targets.empty()) return;
  const Index* const pivots = form_.pivots.data() + first;
  factors_.resize(targets.size() * depth);
  factor_rows_.resize(targets.size());
  for (std::size_t i = 0; i < targets.size(); ++i) {
    Element* const factors = factors_.data() + i * depth;
    for (std::size_t k = 0; k < depth; ++k) factors[k] = -std::exchange(targets[i][pivots[k]], 0);
    factor_rows_[i] = factors;
  }
  if (std::ranges::all_of(factors_, [](Element factor) { return factor == 0; })) return;
  // Rows of the form store zeros in all pivot columns, so a leading run of these needs no work.
  Index begin = *std::min_element(pivots, pivots + depth);
  while (begin < form_.width && is_pivot_[begin]) ++begin;
  algebra_.add_product({targets.data(), factor_rows_.data(), form_.dense.data() + first, targets.size(),
                        depth, begin - begin % lane_step, form_.width});
}

/// Moves the independent rows among [begin, end) to the end of the form, and reduces them by each other.
void DenseEchelon::echelonize(std::size_t begin, std::size_t end, std::size_t offset,
                              std::vector<Index>& independent) {
  if (end - begin == 1) {
    Element* const row = form_.dense[begin];
    const Index pivot = std::find_if(row, row + form_.width, [](Element value) { return value != 0; }) - row;
    if (pivot == form_.width) return;
    const Element factor = algebra_.field.add(algebra_.field.inverse(std::exchange(row[pivot], 0)), -1);
    const Element* const factors = &factor;
    algebra_.add_product({&row, &factors, &row, 1, 1, pivot - pivot % lane_step, form_.width});
    std::swap(form_.dense[begin], form_.dense[rank()]);
    form_.pivots.push_back(pivot);
    is_pivot_[pivot] = true;
    independent.push_back(begin - offset);
    return;
  }
  const std::size_t middle = std::midpoint(begin, end);
  const std::size_t before = rank();
  echelonize(begin, middle, offset, independent);
  const std::size_t between = rank();
  eliminate({form_.dense.data() + middle, end - middle}, before, between);
  echelonize(middle, end, offset, independent);
  eliminate({form_.dense.data() + before, between - before}, between, rank());
}

std::vector<Index> DenseEchelon::absorb() {
  const std::size_t before = rank();
  std::vector<Index> independent;
  if (batch_ == 0) return independent;
  eliminate({form_.dense.data() + before, batch_}, 0, before);
  echelonize(before, before + std::exchange(batch_, 0), before, independent);
  eliminate({form_.dense.data(), before}, before, rank());
  return independent;
}

void DenseEchelon::absorb(const ReducedRows& rows) {
  const std::span<Element*> batch = incoming(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::fill_n(batch[i], form_.width, 0);
    batch[i][rows.pivots[i]] = 1;
    rows.for_each_entry(i, [&](Index column, Element value) { batch[i][column] = value; });
  }
  absorb();
}

ReducedRows DenseEchelon::finish() && {
  std::vector<std::pair<Index, Element*>> rows;
  for (std::size_t i = 0; i < rank(); ++i) rows.emplace_back(form_.pivots[i], form_.dense[i]);
  std::ranges::sort(rows);
  form_.dense.resize(rank());
  for (std::size_t i = 0; i < rows.size(); ++i) std::tie(form_.pivots[i], form_.dense[i]) = rows[i];
  return std::move(form_);
}

}  // namespace saturation
