#include "numeric/linear/reduction.hpp"

#include <numeric>

#include "numeric/linear/combinations.hpp"
#include "numeric/linear/lanes.hpp"
#include "numeric/linear/sparse.hpp"
#include "numeric/linear/target_filter.hpp"

namespace SATURATION_MODEL {
namespace {

/// What a narrow batch over all targets costs beside a full one.
constexpr double probe_part = 0.4;

/// The sparse operations that cost as much as lanes would have spent on `done` targets in `rows` dense rows.
/// A small advance lets the first sparse rows show their cost.
double sparse_budget(const Matrix& matrix, std::size_t done, std::size_t rows, std::size_t rank) {
  const double batches =
      0.02 + probe_part * static_cast<double>(done) / matrix.targets + static_cast<double>(rows) / most_lanes;
  const double dense_echelon =
      (price(Cost::product, rank) + price(Cost::copy, 1)) * static_cast<double>(rows) * matrix.free_columns();
  // Lanes pay about three times as much as sparse rows for a large prime. Wider vectors gain them little,
  // since the panels of short rows are shallow.
  const double advantage = element_words == 1 ? 1 : 1.0 / 3;
  return (batches * batch_cost(matrix) + dense_echelon) / price(Cost::sparse_entry, advantage);
}

/// Long rows fill in at once, so they never start sparse.
bool has_long_rows(const Matrix& matrix) {
  const auto rows = static_cast<double>(matrix.reducers.size() + matrix.sources.size());
  return matrix.entries > rows * (24 + matrix.columns / 100.0);
}

std::vector<Index> all_targets(const Matrix& matrix) {
  std::vector<Index> targets(matrix.targets);
  std::iota(targets.begin(), targets.end(), 0);
  return targets;
}

/// Reduces targets as sparse rows. Whenever those that gave zero have cost as much as a filter, one selects
/// among the rest.
class SparseSpan {
 public:
  SparseSpan(Algebra& algebra, const Matrix& matrix, const Operands& operands, const EchelonRequest& request)
      : form(algebra, matrix.free_columns(), affordable_accumulators(algebra, matrix)),
        algebra_(algebra),
        matrix_(matrix),
        operands_(operands),
        request_(request),
        reducer_(algebra, matrix, operands, &form),
        is_closed_(matrix.targets) {}

  /// False once lanes would have been cheaper.
  bool complete() {
    for (TargetFilter::Selection due{open()};; due = filtered()) {
      const bool is_affordable = reduce_in_waves(due);
      if (form.rank() >= request_.rank_bound || std::ranges::all_of(is_closed_, std::identity())) return true;
      if (!is_affordable && !prefers_filter_to_probe()) return false;
    }
  }

  /// These targets and the form span all the others.
  [[nodiscard]] std::vector<Index> open() const {
    std::vector<Index> targets = all_targets(matrix_);
    std::erase_if(targets, [&](Index target) { return is_closed_[target]; });
    return targets;
  }
  /// Whether a filter has shown that each of those brings a new row.
  [[nodiscard]] bool is_settled() const { return trials_ > 0 && spare_forms_ >= trials_; }

  SparseEchelon form;

 private:
  [[nodiscard]] double operations() const { return reducer_.operations + form.operations; }

  /// Lanes seek a few new rows by narrow batches over all targets. A first filter can name them at once.
  [[nodiscard]] bool prefers_filter_to_probe() const {
    if (request_.exact || trials_ > 0 || request_.rank_guess >= form.rank() + TargetFilter::forms / 2)
      return false;
    // Threads share any filter, but a probe only by zones. Counting on more than a second thread gains would
    // let the work grow with their number.
    constexpr double gain_of_sharing = 1.6;
    const unsigned threads = algebra_.context.threads();
    const bool probes_alone =
        threads > 1 && matrix_.is_ordered && deal_for(threads, matrix_, lane_step).zones == 1;
    return price(Cost::sparse_entry, TargetFilter::cost(matrix_, form)) <
           (probes_alone ? gain_of_sharing : 1) * probe_part * batch_cost(matrix_);
  }

  /// Until a filter is due. False if the budget runs out first.
  bool reduce_in_waves(const TargetFilter::Selection& due) {
    double wasted = 0;
    for (std::size_t next = 0, count = 0; next < due.targets.size(); next += count) {
      if (form.rank() >= request_.rank_bound) break;
      if (!request_.exact && wasted > TargetFilter::cost(matrix_, form)) break;
      // A wave is small beside what came before it, since most of it may be zeros that a filter would have
      // spared.
      const std::size_t useful = next < due.rank ? due.rank - next : 2 + next / 4;
      count =
          std::min({reducer_.wave(), due.targets.size() - next, request_.rank_bound - form.rank(), useful});
      const double before = operations();
      const std::size_t rank = form.rank();
      if (!reduce(std::span(due.targets).subspan(next, count))) return false;
      wasted += (operations() - before) * static_cast<double>(count - (form.rank() - rank)) /
                static_cast<double>(count);
    }
    return true;
  }

  bool reduce(std::span<const Index> targets) {
    reached_ = std::max<std::size_t>(reached_, targets.back() + 1);
    const double budget =
        sparse_budget(matrix_, reached_, request_.exact ? reached_ : form.rank() + targets.size(),
                      form.rank()) -
        form.operations;
    std::vector<SparseRow> rows = reducer_.reduce(targets, budget, nullptr);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (form.insert(std::move(rows[i])) && request_.spanning_targets != nullptr)
        request_.spanning_targets->push_back(targets[i]);
      is_closed_[targets[i]] = true;
    }
    return rows.size() == targets.size() && reducer_.operations <= budget;
  }

  /// The filters together are one test.
  TargetFilter::Selection filtered() {
    if (trials_ == 0) trials_ = algebra_.trials();
    TargetFilter::Selection selection = TargetFilter(algebra_, matrix_, operands_, form).select(open());
    spare_forms_ += TargetFilter::forms - selection.rank;
    reached_ = matrix_.targets;
    if (is_settled()) {
      is_closed_.assign(matrix_.targets, true);
      for (const Index target : selection.targets) is_closed_[target] = false;
    }
    return selection;
  }

  Algebra& algebra_;
  const Matrix& matrix_;
  const Operands& operands_;
  const EchelonRequest& request_;
  SparseReducer reducer_;
  std::vector<bool> is_closed_;
  std::size_t reached_ = 0;
  std::size_t trials_ = 0;
  std::size_t spare_forms_ = 0;
};

void add_targets(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                 const EchelonRequest& request, Index first, DenseEchelon& form) {
  // Each thread gets a full batch, and what the form has left to do evens them out.
  const std::size_t widest = std::clamp(algebra.context.threads(), 2U, 8U) * most_lanes;
  while (first < matrix.targets && form.rank() < request.rank_bound) {
    const std::size_t useful = round_up(request.rank_bound - form.rank(), most_lanes);
    const std::size_t count = std::min({widest, useful, std::size_t{matrix.targets - first}});
    reduce_targets(algebra, matrix, operands, first, form.incoming(count, Contents::unset), nullptr);
    for (const Index position : form.absorb()) {
      if (request.spanning_targets != nullptr) request.spanning_targets->push_back(first + position);
    }
    first += count;
  }
}

}  // namespace

ReducedRows echelon_form(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                         EchelonRequest request) {
  assert_that("spanning targets need an exact form",
              [&] { return request.exact || request.spanning_targets == nullptr; });
  request.rank_bound = std::min<std::size_t>({request.rank_bound, matrix.targets, matrix.free_columns()});
  std::vector<Index> open;
  ReducedRows found;
  if (has_long_rows(matrix)) {
    open = all_targets(matrix);
  } else {
    SparseSpan span(algebra, matrix, operands, request);
    if (span.complete()) return std::move(span.form).finish(true);
    open = span.open();
    if (span.is_settled()) request.rank_guess = open.size();
    found = std::move(span.form).finish(false);
  }
  DenseEchelon form(algebra, matrix.free_columns());
  form.absorb(found);
  const Index first = open.empty() ? matrix.targets : open.front();
  const std::size_t zeros =
      42 / std::max<std::size_t>(std::bit_width(algebra.field.capped_prime() / 2), 1) + 1;
  if (request.exact ||
      matrix.targets - first <= round_up(zeros + std::min(request.rank_guess, most_lanes), lane_step)) {
    add_targets(algebra, matrix, operands, request, first, form);
  } else {
    add_combinations(algebra, matrix, operands, request, std::move(open), form);
  }
  return std::move(form).finish();
}

ReducedRows remainders(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                       std::vector<bool>* used_pivots) {
  ReducedRows result = zero_rows(0, matrix.free_columns(), algebra.context.arena());
  if (used_pivots != nullptr) used_pivots->assign(matrix.pivots, false);
  if (!has_long_rows(matrix)) {
    SparseReducer reducer(algebra, matrix, operands);
    for (std::size_t end = 0; result.size() == end && end < matrix.targets;) {
      std::vector<Index> targets(std::min(reducer.wave(), matrix.targets - end));
      std::iota(targets.begin(), targets.end(), end);
      end += targets.size();
      const double budget = sparse_budget(matrix, end, end, 0);
      if (reducer.operations > budget) break;
      std::ranges::move(reducer.reduce(targets, budget, used_pivots), std::back_inserter(result.sparse));
    }
    if (result.size() == matrix.targets) return result;
  }
  const std::vector<SparseRow> found = std::exchange(result.sparse, {});
  result.append_dense(matrix.targets);
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const auto& [column, value] : found[i]) result.dense[i][column] = value;
  }
  reduce_targets(algebra, matrix, operands, found.size(), std::span(result.dense).subspan(found.size()),
                 used_pivots);
  return result;
}

ReducedRows random_remainders(Algebra& algebra, const Matrix& matrix, const Operands& operands,
                              std::size_t count) {
  ReducedRows result = zero_rows(count, matrix.free_columns(), algebra.context.arena());
  reduce_combinations(algebra, matrix, operands, all_targets(matrix), std::vector<Combination>(count),
                      result.dense);
  return result;
}

}  // namespace SATURATION_MODEL
