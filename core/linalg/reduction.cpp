#include "linalg/reduction.hpp"

#include <numeric>

#include "linalg/combinations.hpp"
#include "linalg/lanes.hpp"
#include "linalg/sparse.hpp"

namespace saturation {
namespace {

/// The sparse operations that cost as much as lanes would have spent on `done` targets in `rows` dense rows.
/// A small advance lets the first sparse rows show their cost.
double sparse_budget(const Algebra& algebra, const Matrix& matrix, std::size_t done, std::size_t rows,
                     std::size_t rank) {
  const double batches =
      0.02 + 0.4 * static_cast<double>(done) / matrix.targets + static_cast<double>(rows) / most_lanes;
  const double dense_echelon =
      (0.04 * static_cast<double>(rank) + 2) * static_cast<double>(rows) * matrix.free_columns();
  // Only the dense side gains from a faster kernel and from a second thread.
  const double advantage =
      std::max(1.0, 2 * algebra.kernels.speed - 1) * std::min(algebra.context.threads(), 2U);
  return (batches * batch_cost(matrix) + dense_echelon) / (advantage * sparse_operation_cost);
}

/// Long rows fill in at once, so they never start sparse.
bool has_long_rows(const Matrix& matrix) {
  const auto rows = static_cast<double>(matrix.reducers.size() + matrix.sources.size());
  return matrix.entries > rows * (24 + matrix.columns / 100.0);
}

void add_targets(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                 const EchelonRequest& request, Index first, DenseEchelon& form) {
  const std::size_t batch = most_lanes * algebra.context.threads();
  while (first < matrix.targets && form.rank() < request.rank_bound) {
    const std::size_t count = std::min<std::size_t>(batch, matrix.targets - first);
    reduce_targets(algebra, matrix, operands, first, form.incoming(count), nullptr);
    for (const Index position : form.absorb()) {
      if (request.spanning_targets != nullptr) request.spanning_targets->push_back(first + position);
    }
    first += count;
  }
}

}  // namespace

ReducedRows echelon_form(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                         EchelonRequest request) {
  request.rank_bound = std::min<std::size_t>({request.rank_bound, matrix.targets, matrix.free_columns()});
  Index done = 0;
  ReducedRows found;
  if (!has_long_rows(matrix)) {
    SparseReducer reducer(algebra, matrix, operands);
    SparseEchelon form(algebra, matrix.free_columns());
    for (; done < matrix.targets && form.rank() < request.rank_bound; ++done) {
      const double budget =
          sparse_budget(algebra, matrix, done + 1, request.exact ? done + 1 : form.rank() + 1, form.rank()) -
          form.operations;
      const std::optional<SparseRow> row = reducer.reduce(done, budget, nullptr);
      if (!row || reducer.operations > budget) break;
      if (form.insert(*row) && request.spanning_targets != nullptr) request.spanning_targets->push_back(done);
    }
    const bool complete = done == matrix.targets || form.rank() == request.rank_bound;
    found = std::move(form).finish(complete);
    if (complete) return found;
  }
  DenseEchelon form(algebra, matrix.free_columns());
  form.absorb(found);
  const std::size_t left = matrix.targets - done;
  const std::size_t zeros = 42 / std::max<std::size_t>(std::bit_width(algebra.field.prime() / 2), 1) + 1;
  if (request.exact || left <= round_up(zeros + std::min(request.rank_guess, most_lanes), lane_step)) {
    add_targets(algebra, matrix, operands, request, done, form);
  } else {
    add_combinations(algebra, matrix, operands, request, done, form);
  }
  return std::move(form).finish(request.is_reduced);
}

ReducedRows remainders(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                       std::vector<bool>* used_pivots) {
  ReducedRows result = zero_rows(0, matrix.free_columns(), algebra.context.arena());
  if (used_pivots != nullptr) used_pivots->assign(matrix.pivots, false);
  if (!has_long_rows(matrix)) {
    SparseReducer reducer(algebra, matrix, operands);
    for (Index target = 0; target < matrix.targets; ++target) {
      std::optional<SparseRow> row =
          reducer.reduce(target, sparse_budget(algebra, matrix, target + 1, target + 1, 0), used_pivots);
      if (!row) break;
      result.sparse.push_back(std::move(*row));
    }
    if (result.size() == matrix.targets) return result;
  }
  const std::vector<SparseRow> found = std::exchange(result.sparse, {});
  result.append_dense(matrix.targets);
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const auto [column, value] : found[i]) result.dense[i][column] = value;
  }
  reduce_targets(algebra, matrix, operands, found.size(), std::span(result.dense).subspan(found.size()),
                 used_pivots);
  return result;
}

ReducedRows random_remainders(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                              std::size_t count) {
  ReducedRows result = zero_rows(count, matrix.free_columns(), algebra.context.arena());
  std::vector<Index> targets(matrix.targets);
  std::iota(targets.begin(), targets.end(), 0);
  reduce_combinations(algebra, matrix, operands, targets, std::vector<Combination>(count), result.dense);
  return result;
}

}  // namespace saturation
