#include "numeric/linear/bundles.hpp"

#include <numeric>

namespace saturation::core {
namespace {

constexpr Bundle one = {1, 1, 1, 1, 1, 1, 1, 1};

void add(Bundle& sum, const Bundle& term) {
  const Bundle copy = term;  // The compiler cannot know that they lie apart.
  for (std::size_t run = 0; run < bundle_size; ++run) sum[run] += copy[run];
}

bool is_zero(const Bundle& value) {
  return std::reduce(value.begin(), value.end(), Accumulator{0}, std::bit_or()) == 0;
}

/// Targets share the loads of a deep panel's rows, while those of a sparse matrix meet different reducers.
std::size_t targets_together(const Matrix& matrix) {
  constexpr std::size_t most =
      6;  // More gain nothing, since the first of them meets rows that the last does not.
  return matrix.entries < 2 * matrix.panel_columns ? 1 : std::min<std::size_t>(most, matrix.targets);
}

void make_room(Buffer<Bundle>& buffer, std::size_t size, const SharedArena& arena) {
  if (buffer.size() >= size) return;
  buffer = {};
  buffer = Buffer<Bundle>(size, arena);
}

}  // namespace

/// Reduces a few targets at a time, as `LaneReducer` does, but visits only the columns that they reach.
class BundleAlgebra::Batch {
 public:
  Batch(BundleAlgebra& algebra, const Matrix& matrix, std::span<const Bundles* const> operands)
      : algebra_(algebra),
        matrix_(matrix),
        operands_(operands),
        sums_(algebra.sums_.data()),
        reached_(matrix.columns),
        active_(matrix.reducers.size()),
        active_count_(matrix.reducers.size()) {}

  void run(Index first, std::size_t count) {
    count_ = count;
    for (std::size_t target = 0; target < count; ++target) {
      for (const MatrixRow& source : matrix_.sources_of(first + target)) load(source, target);
    }
    for (Index pivot = next(0); pivot < matrix_.pivots; pivot = next(pivot + 1)) use_reducer(pivot);
    for (Index column = next(0); column < matrix_.columns; column = next(column + 1)) {
      reached_[column] = 0;
      for (std::size_t target = 0; target < count; ++target) {
        Bundle& sum = sums_[column * count + target];
        if (column >= matrix_.pivots) algebra_.rows_[first + target][column - matrix_.pivots] = sum;
        sum = {};
      }
    }
  }

 private:
  [[nodiscard]] Index next(Index column) const {
    if (column >= matrix_.columns || reached_[column] != 0) return column;
    const auto* const found =
        static_cast<const char*>(std::memchr(&reached_[column], 1, matrix_.columns - column));
    return found == nullptr ? matrix_.columns : found - reached_.data();
  }

  void reach(const Index* columns, Index begin, Index end) {
    char* const reached = reached_.data();
    for (const Index column : std::span(columns + begin, end - begin)) reached[column] = 1;
  }

  void load(const MatrixRow& source, std::size_t target) {
    const Panel& panel = matrix_.panels[source.panel];
    const Bundle* const values = operands_[panel.operand]->row(source.row);
    if (source.lead != no_index) {
      add(sums_[source.lead * count_ + target], one);
      reached_[source.lead] = 1;
    }
    for (Index j = source.start; j < panel.end; ++j)
      add(sums_[panel.columns[j] * count_ + target], values[j]);
    reach(panel.columns, source.start, panel.end);
  }

  void use_reducer(Index pivot) {
    const Reducer& reducer = matrix_.reducer_of_pivot[pivot];
    ScaledBundles* const rows = &active_[reducer.first];
    Index& active = active_count_[reducer.first];
    Bundle* const multipliers = sums_ + pivot * count_;
    if (algebra_.kernels_.normalize_bundles(algebra_.fields, multipliers, count_, nullptr)) {
      if (active == 0 && reducer.stop < reducer.end) reach_leads(reducer.first);
      rows[active++] = {operands_[reducer.operand]->row(reducer.row), multipliers};
    }
    if (active == 0) return;
    algebra_.subtract({sums_, count_, rows, active, reducer.columns, reducer.start, reducer.stop});
    reach(reducer.columns, reducer.start, reducer.stop);
    if (reducer.stop == reducer.end) active = 0;
  }

  /// A panel goes on at each of its reducers.
  void reach_leads(Index first) {
    const std::span<const MatrixRow> reducers = matrix_.reducers;
    for (Index i = first; i < reducers.size() && reducers[i].panel == reducers[first].panel; ++i)
      reached_[reducers[i].lead] = 1;
  }

  BundleAlgebra& algebra_;
  const Matrix& matrix_;
  std::span<const Bundles* const> operands_;
  Bundle* sums_;
  std::vector<char> reached_;
  std::vector<ScaledBundles> active_;
  std::vector<Index> active_count_;
  std::size_t count_ = 0;
};

BundleAlgebra::BundleAlgebra(Context& context, const Kernels& kernels, std::span<const std::uint32_t> primes)
    : fields(primes), context_(context), kernels_(kernels), following_((1U << primes.size()) - 1) {}

std::size_t BundleAlgebra::sums_for(const Matrix& matrix) {
  return targets_together(matrix) * matrix.columns;
}

void BundleAlgebra::subtract(const BundleUpdate& update) {
  if (update.begin >= update.end || update.row_count == 0) return;
  products_ += update.targets * update.row_count * (update.end - update.begin);
  kernels_.subtract_bundles(fields, update);
}

void BundleAlgebra::reduce(const Matrix& matrix, std::span<const Bundles* const> operands) {
  const std::size_t together = targets_together(matrix);
  width_ = matrix.free_columns();
  make_room(sums_, sums_for(matrix), context_.arena());
  make_room(storage_, std::size_t{matrix.targets} * width_, context_.arena());
  rows_.clear();
  while (rows_.size() < matrix.targets) rows_.push_back(storage_.data() + rows_.size() * width_);
  Batch batch(*this, matrix, operands);
  for (Index first = 0, count = 0; first < matrix.targets; first += count) {
    count = std::min<std::size_t>(together, matrix.targets - first);
    if (count > 1) count -= count % 2;
    std::fill_n(rows_[first], count * width_, Bundle{});
    batch.run(first, count);
    charge(count * width_);
  }
}

void BundleAlgebra::remainders(const Matrix& matrix, std::span<const Bundles* const> operands) {
  reduce(matrix, operands);
  for (Bundle* const row : rows_) kernels_.normalize_bundles(fields, row, width_, nullptr);
}

/// Clears the row in the pivot columns. Each row of `by` is zero in those of the earlier ones, or of all if
/// they are reduced. False if nothing changes.
bool BundleAlgebra::eliminate(Bundle* row, std::span<const Pivoted> by, bool are_reduced) {
  scaled_.clear();
  Index begin = width_;
  for (const auto& [pivot, values] : by) {
    if (!are_reduced) {
      subtract({row, 1, scaled_.data(), scaled_.size(), identity_.data(), pivot, pivot + 1});
      kernels_.normalize_bundles(fields, row + pivot, 1, nullptr);
    }
    if (is_zero(row[pivot])) continue;
    scaled_.push_back({values, &(factors_[scaled_.size()] = row[pivot])});
    begin = std::min(begin, pivot);
  }
  while (begin < width_ && is_pivot_[begin]) ++begin;
  subtract({row, 1, scaled_.data(), scaled_.size(), identity_.data(), begin, width_});
  for (const Pivoted& other : by) row[other.pivot] = {};
  return !scaled_.empty();
}

/// Returns the first of the pivots in which some run has an entry, or `no_index`.
Index BundleAlgebra::make_monic(Bundle* row, const std::vector<Index>& pivots) {
  for (const Index pivot : pivots) {
    if (is_pivot_[pivot] || !kernels_.normalize_bundles(fields, row + pivot, 1, nullptr)) continue;
    std::bitset<bundle_size> has_entry;
    Bundle inverse{};
    for (std::size_t run = 0; run < bundle_size; ++run) {
      has_entry[run] = follows(run) && row[pivot][run] != 0;
      if (has_entry[run]) inverse[run] = fields.each[run].inverse(static_cast<Element>(row[pivot][run]));
    }
    if (has_entry.none()) continue;
    following_ = has_entry;
    row[pivot] = {};
    kernels_.normalize_bundles(fields, row, width_, &inverse);
    require_zeros({row, pivot});
    return pivot;
  }
  return no_index;
}

// Row by row, each entry is reduced modulo the prime only twice, which costs more than its products do.
void BundleAlgebra::echelon_form(const Matrix& matrix, std::span<const Bundles* const> operands,
                                 const std::vector<Index>& pivots) {
  reduce(matrix, operands);
  while (identity_.size() < width_) identity_.push_back(identity_.size());
  is_pivot_.assign(width_, false);
  factors_.resize(rows_.size());
  std::vector<Pivoted> form;
  for (Bundle* const row : rows_) {
    eliminate(row, form, false);
    const Index pivot = make_monic(row, pivots);
    if (pivot == no_index) {
      following_.reset();
      return;
    }
    is_pivot_[pivot] = true;
    form.push_back({pivot, row});
    charge(width_);
  }
  for (std::size_t i = form.size(); i-- > 0;) {
    if (eliminate(form[i].values, std::span(form).subspan(i + 1), true))
      kernels_.normalize_bundles(fields, form[i].values, width_, nullptr);
    charge(width_);
  }
  std::ranges::sort(form, {}, &Pivoted::pivot);
  std::ranges::transform(form, rows_.begin(), &Pivoted::values);
}

std::shared_ptr<const Bundles> BundleAlgebra::read(const Cluster& cluster) {
  const auto block =
      std::make_shared<Bundles>(no_index, cluster.rows.size(), cluster.columns.size(), context_.arena());
  for (std::size_t i = 0; i < cluster.rows.size(); ++i) {
    const Bundle* const row = rows_[cluster.rows[i]];
    Bundle* next = block->row(i);
    Index done = 0;
    for (const Index column : cluster.columns) {
      if (done < column) require_zeros({row + done, row + column});
      *next++ = row[column];
      done = column + 1;
    }
    require_zeros({row + done, row + width_});
  }
  return block;
}

/// For the products so far, and for one pass over so many entries.
void BundleAlgebra::charge(std::size_t entries) {
  context_.tally(bundle_size * products_);
  context_.charge(Cost::bundle_product, std::exchange(products_, 0) + bundle_size * entries);
}

void BundleAlgebra::require_zeros(std::span<const Bundle> values) {
  for (const Bundle& value : values) {
    if (is_zero(value)) continue;
    for (std::size_t run = 0; run < bundle_size; ++run) {
      if (value[run] != 0) drop(run);
    }
  }
}

}  // namespace saturation::core
