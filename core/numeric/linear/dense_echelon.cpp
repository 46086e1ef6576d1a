#include "numeric/linear/dense_echelon.hpp"

#include <array>
#include <numeric>

namespace SATURATION_MODEL {
namespace {

constexpr std::size_t least_width_for_windows = 400;
constexpr std::size_t least_rows_for_windows = 4;
/// Products of this depth run nearly at full speed, and those as deep as a batch a fifth slower.
constexpr std::size_t rows_in_a_group = 96;
constexpr Index scanned_at_once = 32;  ///< The columns of a narrow window.

}  // namespace

DenseEchelon::DenseEchelon(Algebra& algebra, Index width)
    : algebra_(algebra),
      uses_windows_(width >= least_width_for_windows),
      row_of_pivot_(width, no_index),
      factors_(algebra.context.arena()),
      products_(algebra, width) {
  form_.width = width;
  form_.arena = algebra.context.arena();
}

std::span<Element*> DenseEchelon::incoming(std::size_t count, Contents contents) {
  if (form_.dense.size() < rank() + count) form_.append_dense(rank() + count - form_.dense.size(), contents);
  batch_ = count;
  return {form_.dense.data() + rank(), count};
}

/// Clears the targets' entries in the pivot columns of the form's rows [first, last). These rows have zeros
/// at the pivots of all rows before `last`.
void DenseEchelon::eliminate(std::span<Element* const> targets, std::size_t first, std::size_t last) {
  const std::size_t depth = last - first;
  if (depth == 0 || targets.empty()) return;
  const Index* const pivots = form_.pivots.data() + first;
  factors_.clear();
  factors_.resize(targets.size() * depth);
  factor_rows_.resize(targets.size());
  algebra_.context.parallel_ranges(targets.size(), divide_up(light_grain / 2, depth),
                                   [&](std::size_t begin, std::size_t end) {
                                     const Field field = algebra_.field;
                                     for (std::size_t i = begin; i < end; ++i) {
                                       Element* const row = targets[i];
                                       Element* const factors = factors_.data() + i * depth;
                                       factor_rows_[i] = factors;
                                       // Another core has mostly written the rows. The pivots tend to be
                                       // neighbours.
                                       constexpr std::size_t ahead = 4;
                                       for (std::size_t k = 0; i + ahead < end && k < depth; k += lane_step)
                                         __builtin_prefetch(targets[i + ahead] + pivots[k], 1);
                                       for (std::size_t k = 0; k < depth; ++k)
                                         factors[k] = field.negate(std::exchange(row[pivots[k]], 0));
                                     }
                                   });
  if (std::ranges::all_of(factors_, [](Element factor) { return factor == 0; })) return;
  Index begin = *std::min_element(pivots, pivots + depth);
  while (begin < form_.width && row_of_pivot_[begin] < last) ++begin;
  products_.add({targets.data(), factor_rows_.data(), form_.dense.data() + first, targets.size(), depth,
                 begin - begin % lane_step, form_.width});
}

/// Makes a row of the batch the last one of the form.
void DenseEchelon::append(Element* row, Index pivot) {
  const auto place = form_.dense.begin() + static_cast<std::ptrdiff_t>(rank());
  std::iter_swap(place, std::find(place, form_.dense.end(), row));
  row_of_pivot_[pivot] = rank();
  form_.pivots.push_back(pivot);
}

/// The first `count` columns from `begin` on in which some row has an entry. The rows have none at pivots.
std::vector<Index> DenseEchelon::occupied_columns(std::span<Element* const> rows, Index begin,
                                                  std::size_t count) {
  std::vector<Index> columns;
  for (; columns.size() < count; begin += scanned_at_once) {
    while (begin < form_.width && row_of_pivot_[begin] != no_index) ++begin;
    if (begin >= form_.width) break;
    const std::size_t length = std::min(scanned_at_once, form_.width - begin);
    products_.reach(begin + length);
    std::array<Element, scanned_at_once> seen{};
    for (const Element* const row : rows) {
      for (std::size_t j = 0; j < length; ++j) seen[j] |= row[begin + j];
    }
    for (Index j = 0; j < length && columns.size() < count; ++j) {
      if (seen[j] != 0) columns.push_back(begin + j);
    }
  }
  return columns;
}

/// Applies to whole rows the operations that bring the window's columns to reduced echelon form. Returns each
/// row's pivot, or `no_index` if the row now vanishes on the window.
std::vector<Index> DenseEchelon::echelonize_on(std::span<Element* const> rows,
                                               const std::vector<Index>& window) {
  // An identity matrix records the operations. It is reversed, so that a row that vanishes on the window gets
  // its pivot in its own column and enters no other row.
  const std::size_t last = window.size() + rows.size() - 1;
  DenseEchelon small(algebra_, last + 1);
  small.uses_windows_ = false;
  const std::span<Element*> recorded = small.incoming(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::ranges::transform(window, recorded[i], [&](Index column) { return rows[i][column]; });
    recorded[i][last - i] = 1;
  }
  small.absorb();

  std::vector<Index> pivots(rows.size(), no_index);
  std::vector<const Element*> sources;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (small.form_.pivots[k] >= window.size()) continue;
    pivots[k] = window[small.form_.pivots[k]];
    recorded[k][last - k] = algebra_.field.add(recorded[k][last - k], algebra_.field.negate(1));
    for (Element* const factors : recorded) factors[sources.size()] = factors[last - k];
    sources.push_back(rows[k]);
  }
  products_.add({rows.data(), recorded.data(), sources.data(), rows.size(), sources.size(),
                 window.front() - window.front() % lane_step, form_.width});
  return pivots;
}

/// One thread works on a window, so it is narrow as long as that has been enough.
std::size_t DenseEchelon::first_window(std::size_t rows) const {
  const std::size_t narrow = round_up(rows, lane_step);
  return has_missed_pivots_ ? 2 * narrow + 16 : narrow;
}

/// Keeps up only the columns in which the next so many rows are likely to have their pivots.
void DenseEchelon::release_before(std::size_t rows) {
  if (uses_windows_ && rows >= least_rows_for_windows)
    products_.release(std::ranges::max(form_.pivots) + first_window(rows) + scanned_at_once);
}

/// The pivots mostly lie among the first columns in use. One product then does the work of many thin ones,
/// which would each reduce every entry and be too small for threads.
void DenseEchelon::echelonize_by_windows(std::size_t begin, std::size_t end, std::size_t offset,
                                         std::vector<Index>& independent) {
  const std::size_t before = rank();
  std::vector<Element*> rows(form_.dense.data() + begin, form_.dense.data() + end);
  std::vector<Index> positions(rows.size());
  std::iota(positions.begin(), positions.end(), begin - offset);
  for (std::size_t done = 0, size = first_window(rows.size()); !rows.empty(); size = 2 * size + 16) {
    const std::vector<Index> window = occupied_columns(rows, done, size);
    if (window.empty()) break;
    has_missed_pivots_ = has_missed_pivots_ || done > 0;
    done = window.back() + 1;
    const std::size_t between = rank();
    const std::vector<Index> pivots = echelonize_on(rows, window);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (pivots[i] == no_index) continue;
      rows[i][pivots[i]] = 0;
      append(std::exchange(rows[i], nullptr), pivots[i]);
      independent.push_back(std::exchange(positions[i], no_index));
    }
    std::erase(rows, nullptr);
    std::erase(positions, no_index);
    eliminate({form_.dense.data() + before, between - before}, between, rank());
  }
}

/// Moves the independent rows among [begin, end) to the end of the form, and reduces them by each other.
void DenseEchelon::echelonize(std::size_t begin, std::size_t end, std::size_t offset,
                              std::vector<Index>& independent) {
  if (end - begin == 1) {
    products_.reach(form_.width);
    Element* const row = form_.dense[begin];
    const Index pivot = std::find_if(row, row + form_.width, [](Element value) { return value != 0; }) - row;
    if (pivot == form_.width) return;
    const Element factor =
        algebra_.field.add(algebra_.field.inverse(std::exchange(row[pivot], 0)), algebra_.field.negate(1));
    const Element* const factors = &factor;
    algebra_.add_product({&row, &factors, &row, 1, 1, pivot - pivot % lane_step, form_.width});
    append(row, pivot);
    independent.push_back(begin - offset);
    return;
  }
  if (uses_windows_ && end - begin >= least_rows_for_windows && end - begin <= Product::most_in_place)
    return echelonize_by_windows(begin, end, offset, independent);
  const std::size_t middle = std::midpoint(begin, end);
  const std::size_t before = rank();
  echelonize(begin, middle, offset, independent);
  const std::size_t between = rank();
  eliminate({form_.dense.data() + middle, end - middle}, before, between);
  if (between > before) release_before(end - middle);
  echelonize(middle, end, offset, independent);
  eliminate({form_.dense.data() + before, between - before}, between, rank());
}

std::vector<Index> DenseEchelon::absorb() {
  const std::size_t before = rank();
  std::vector<Index> independent;
  if (batch_ == 0) return independent;
  const std::size_t batch = std::exchange(batch_, 0);
  if (before - groups_.back() >= rows_in_a_group) groups_.push_back(before);
  for (std::size_t i = 0; i < groups_.size(); ++i)
    eliminate({form_.dense.data() + before, batch}, groups_[i],
              i + 1 < groups_.size() ? groups_[i + 1] : before);
  echelonize(before, before + batch, before, independent);
  eliminate({form_.dense.data() + groups_.back(), before - groups_.back()}, before, rank());
  if (!independent.empty()) release_before(batch);
  std::ranges::sort(independent);
  return independent;
}

void DenseEchelon::absorb(const ReducedRows& rows) {
  const std::span<Element*> batch = incoming(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    batch[i][rows.pivots[i]] = 1;
    rows.for_each_entry(i, [&](Index column, Element value) { batch[i][column] = value; });
  }
  absorb();
}

ReducedRows DenseEchelon::finish() && {
  products_.reach(form_.width);
  for (std::size_t i = groups_.size() - 1; i > 0; --i)
    eliminate({form_.dense.data() + groups_[i - 1], groups_[i] - groups_[i - 1]}, groups_[i], rank());
  std::vector<std::pair<Index, Element*>> rows;
  for (std::size_t i = 0; i < rank(); ++i) rows.emplace_back(form_.pivots[i], form_.dense[i]);
  std::ranges::sort(rows);
  form_.dense.resize(rank());
  for (std::size_t i = 0; i < rows.size(); ++i) std::tie(form_.pivots[i], form_.dense[i]) = rows[i];
  return std::move(form_);
}

}  // namespace SATURATION_MODEL
