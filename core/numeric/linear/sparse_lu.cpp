#include "numeric/linear/sparse_lu.hpp"
#include <array>

namespace SATURATION_MODEL {

void SparseLU::start_lanes(std::size_t count, std::size_t width) {
  lanes_ = round_up(count, lane_step);
  algebra_.context.charge(Cost::copy, width * lanes_ / lane_step);
  if (storage_.size() < width * lanes_)
    storage_ = Buffer<Accumulator>(width * lanes_, algebra_.context.arena());
  sums_ = storage_.data();
  std::fill_n(sums_, width * lanes_, 0);
}

void SparseLU::add(std::span<const ScaledRow> rows, const std::vector<Index>& columns, std::size_t begin,
                   std::size_t end) {
  if (rows.empty() || begin == end) return;
  algebra_.context.charge(Cost::product, 750 + (rows.size() + 4) * (end - begin) * lanes_);
  algebra_.context.tally(rows.size() * (end - begin) * lanes_);
  algebra_.kernels.add_panel(algebra_.field,
                             {sums_, lanes_, rows.data(), rows.size(), columns.data(), begin, end});
}

Accumulator* SparseLU::multipliers_for(Index row) {
  if (!is_independent(row)) return nullptr;
  Accumulator* const multipliers = lanes_of(rows_[row].pivot);
  if (!algebra_.kernels.normalize(algebra_.field, multipliers, lanes_, -1)) return nullptr;
  Batch& last = batches_.back();
  last.earlier.push_back(row);
  for (Index later = std::max<Index>(last.first, row + 1); later < last.end; ++later)
    rows_[later].factors.push_back(static_cast<Element>(multipliers[later - last.first]));
  return multipliers;
}

// The pivots form a triangle, which takes one row at a time. The other columns take all rows at once.
void SparseLU::reduce_by(const Batch& batch) {
  std::array<ScaledRow, most_lanes> used{};
  std::size_t count = 0;
  for (Index row = batch.first, place = 0; row < batch.end; ++row) {
    place += is_independent(row) ? 1 : 0;
    const Accumulator* const multipliers = multipliers_for(row);
    if (multipliers == nullptr) continue;
    used[count] = {rows_[row].tail.data(), multipliers};
    add({&used[count++], 1}, batch.columns, place, batch.pivots);
  }
  add({used.data(), count}, batch.columns, batch.pivots, batch.columns.size());
  for (std::size_t place = 0; place < batch.pivots; ++place)
    std::fill_n(lanes_of(batch.columns[place]), lanes_, 0);
}

void SparseLU::make_monic(Factored& row, std::size_t lane, Batch& batch) {
  const Field& field = algebra_.field;
  std::vector<Index>& columns = batch.columns;
  algebra_.context.charge(Cost::field_operation, columns.size());
  const auto value_at = [&](std::size_t place) { return field.reduce(lanes_of(columns[place])[lane]); };
  std::size_t found = batch.pivots;
  while (found < columns.size() && value_at(found) == 0) ++found;
  if (found == columns.size()) return;
  std::swap(columns[found], columns[batch.pivots]);
  for (Index earlier = batch.first; earlier < batch.first + lane; ++earlier) {
    if (is_independent(earlier)) std::swap(rows_[earlier].tail[found], rows_[earlier].tail[batch.pivots]);
  }
  row.pivot = columns[batch.pivots];
  row.inverse_scale = field.inverse(value_at(batch.pivots++));
  row.tail.resize(columns.size());
  for (std::size_t place = batch.pivots; place < columns.size(); ++place)
    row.tail[place] = field.multiply(value_at(place), row.inverse_scale);
}

void SparseLU::absorb(std::span<const SparseRow> rows) {
  assert_that("a batch fits the lanes", [&] { return rows.size() <= most_lanes; });
  if (rows.empty()) return;
  Batch& batch = batches_.emplace_back(
      Batch{static_cast<Index>(size()), static_cast<Index>(size() + rows.size()), {}, {}});
  rows_.resize(batch.end);
  start_lanes(rows.size(), width_);
  for (std::size_t lane = 0; lane < rows.size(); ++lane) {
    for (const auto [column, value] : rows[lane]) lanes_of(column)[lane] = value;
  }
  algebra_.context.charge(Cost::field_operation, 2 * batch.first);
  for (const Batch& earlier : std::span(batches_).first(batches_.size() - 1)) reduce_by(earlier);

  // The last columns become pivots. If the columns are numbered as they appear, few earlier rows have those.
  for (Index column = width_; column-- > 0;) {
    if (algebra_.kernels.normalize(algebra_.field, lanes_of(column), lanes_, 1))
      batch.columns.push_back(column);
  }
  for (Index row = batch.first; row < batch.end; ++row) {
    make_monic(rows_[row], row - batch.first, batch);
    const ScaledRow scaled{rows_[row].tail.data(), multipliers_for(row)};
    if (scaled.multipliers != nullptr) add({&scaled, 1}, batch.columns, batch.pivots, batch.columns.size());
  }
}

// Back substitution trades each monic row for the given one, from the last one down.
ReducedRows SparseLU::relations(const std::vector<Index>& indices) {
  const Field& field = algebra_.field;
  ReducedRows relations;
  relations.width = indices.size();
  const auto row_in = [&](Index column) { return indices[relations.width - 1 - column]; };
  for (Index column = 0; column < relations.width; ++column) {
    if (!is_independent(row_in(column))) relations.pivots.push_back(column);
  }
  relations.sparse.resize(relations.pivots.size());
  for (std::size_t first = 0; first < relations.size(); first += most_lanes) {
    const std::size_t count = std::min(most_lanes, relations.size() - first);
    start_lanes(count, size());
    for (std::size_t lane = 0; lane < count; ++lane)
      lanes_of(row_in(relations.pivots[first + lane]))[lane] = 1;
    for (Index column = relations.pivots[first]; column < relations.width; ++column) {
      const Factored& row = rows_[row_in(column)];
      Accumulator* const multipliers = lanes_of(row_in(column));
      if (!algebra_.kernels.normalize(field, multipliers, lanes_, 1)) continue;
      for (std::size_t lane = 0; lane < count && row.pivot != no_index; ++lane) {
        const Element value = field.reduce(multipliers[lane] * row.inverse_scale);
        multipliers[lane] = value;
        if (value != 0) relations.sparse[first + lane].push_back({column, value});
      }
      const ScaledRow scaled{row.factors.data(), multipliers};
      const auto batch = std::ranges::upper_bound(batches_, row_in(column), {}, &Batch::end);
      add({&scaled, 1}, batch->earlier, 0, row.factors.size());
    }
  }
  return relations;
}

}  // namespace SATURATION_MODEL
