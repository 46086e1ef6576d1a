#include "numeric/linear/relations.hpp"

#include <numeric>

#include "numeric/linear/dense_echelon.hpp"
#include "numeric/linear/sparse.hpp"

namespace SATURATION_MODEL {
namespace {

/// For binomials, whose searches have many thousands of rows of one entry. Gives up once the work exceeds
/// that of a dense elimination.
std::optional<ReducedRows> sparse_transposed_form(Algebra& algebra, const ReducedRows& rows,
                                                  std::size_t components) {
  const Index count = rows.size() / components;
  std::vector<SparseRow> columns(rows.width * components);
  for (Index i = 0; i < count; ++i) {
    for (std::size_t part = 0; part < components; ++part) {
      rows.for_each_entry((count - 1 - i) * components + part, [&](Index column, Element value) {
        columns[column * components + part].push_back({i, value});
      });
    }
  }
  std::ranges::stable_sort(columns, {}, [](const SparseRow& column) { return column.size(); });
  const double budget = 1e4 + (0.002 * count + 0.2) * count * count;
  SparseEchelon form(algebra, count);
  for (std::size_t j = 0; j < columns.size() && form.rank() < count && form.operations <= budget; ++j) {
    form.insert(columns[j]);
  }
  if (form.operations > budget) return std::nullopt;
  const bool has_kernel = form.rank() < count;
  return std::move(form).finish(has_kernel);
}

/// Feeds columns of the rows to an echelon form: in turn while they are independent, then in random
/// combinations.
class DenseTranspose {
 public:
  DenseTranspose(Algebra& algebra, const ReducedRows& rows, std::size_t components)
      : algebra_(algebra),
        rows_(rows),
        components_(components),
        count_(rows.size() / components),
        form_(algebra, count_) {}

  ReducedRows echelon_form() && {
    constexpr std::size_t batch = 96;
    std::vector<std::size_t> order(rows_.width * components_);
    std::iota(order.begin(), order.end(), 0);
    const bool exact = algebra_.context.proof();
    for (std::size_t i = order.size(); i > 1; --i)
      std::swap(order[i - 1], order[algebra_.context.random().below(i)]);
    std::size_t done = 0;
    for (bool productive = true; done < order.size() && form_.rank() < count_ && (exact || productive);) {
      const std::size_t size = std::min(batch, order.size() - done);
      productive = 4 * add_columns(std::span(order).subspan(done, size)) >= size;
      done += size;
    }
    if (done == order.size() || form_.rank() == count_) return std::move(form_).finish();
    for (std::size_t zeros = algebra_.trials(), size = lane_step; zeros > 0 && form_.rank() < count_;) {
      zeros -= std::min(zeros, size - add_combinations(size));
      size = std::min(2 * size, 2 * most_lanes);
    }
    return std::move(form_).finish();
  }

 private:
  [[nodiscard]] const Element* row(std::size_t position, std::size_t part) const {
    return rows_.dense[(count_ - 1 - position) * components_ + part];
  }

  std::size_t add_columns(std::span<const std::size_t> columns) {
    const std::span<Element*> batch = form_.incoming(columns.size(), Contents::unset);
    // A band of rows stays in the cache, and fills a line of it for each column.
    constexpr std::size_t band = 16;
    algebra_.context.parallel_ranges(
        divide_up(count_, band), divide_up(2 * light_grain, band * columns.size()),
        [&](std::size_t begin, std::size_t end) {
          for (std::size_t first = begin * band; first < end * band; first += band) {
            const std::size_t last = std::min<std::size_t>(first + band, count_);
            for (std::size_t j = 0; j < columns.size(); ++j) {
              const std::size_t part = columns[j] % components_;
              const std::size_t column = columns[j] / components_;
              for (std::size_t i = first; i < last; ++i) batch[j][i] = row(i, part)[column];
            }
          }
        });
    return form_.absorb().size();
  }

  std::size_t add_combinations(std::size_t size) {
    const ReducedRows factors = zero_rows(rows_.width, size, rows_.arena);
    const ReducedRows products = zero_rows(count_, size, rows_.arena);
    std::vector<const Element*> left(count_);
    for (std::size_t part = 0; part < components_; ++part) {
      for (Element* const factor : factors.dense) {
        std::generate_n(factor, size, [&] { return algebra_.field.random(algebra_.context.random()); });
      }
      for (std::size_t i = 0; i < count_; ++i) left[i] = row(i, part);
      algebra_.add_product(
          {products.dense.data(), left.data(), factors.dense.data(), count_, rows_.width, 0, size});
    }
    const std::span<Element*> batch = form_.incoming(size);
    for (std::size_t i = 0; i < count_; ++i) {
      for (std::size_t j = 0; j < size; ++j) batch[j][i] = products.dense[i][j];
    }
    return form_.absorb().size();
  }

  Algebra& algebra_;
  const ReducedRows& rows_;
  std::size_t components_;
  Index count_;
  DenseEchelon form_;
};

ReducedRows transposed_form(Algebra& algebra, const ReducedRows& rows, std::size_t components) {
  assert_that("the rows are whole vectors", [&] { return components > 0 && rows.size() % components == 0; });
  if (!rows.dense.empty()) return DenseTranspose(algebra, rows, components).echelon_form();
  if (std::optional<ReducedRows> form = sparse_transposed_form(algebra, rows, components))
    return std::move(*form);
  return DenseTranspose(algebra, densified(rows), components).echelon_form();
}

}  // namespace

Relations::Relations(Algebra& algebra, const ReducedRows& rows, std::size_t components)
    : field_(algebra.field),
      count_(rows.size() / components),
      transposed_(transposed_form(algebra, rows, components)) {}

std::vector<Index> Relations::dependent() const {
  std::vector<Index> vectors;
  for (Index vector = 0; vector < count_; ++vector) {
    if (!std::ranges::binary_search(transposed_.pivots, count_ - 1 - vector)) vectors.push_back(vector);
  }
  return vectors;
}

ReducedRows Relations::relations(const std::vector<Index>& vectors) const {
  ReducedRows result;
  result.width = count_;
  result.pivots = vectors;
  result.sparse.resize(vectors.size());
  std::vector<Index> relation_of(count_, no_index);
  for (Index i = 0; i < vectors.size(); ++i) relation_of[count_ - 1 - vectors[i]] = i;
  for (std::size_t row = transposed_.size(); row-- > 0 && !vectors.empty();) {
    const Index vector = count_ - 1 - transposed_.pivots[row];
    transposed_.for_each_entry(row, [&](Index column, Element value) {
      if (relation_of[column] != no_index)
        result.sparse[relation_of[column]].push_back({vector, field_.negate(value)});
    });
  }
  return result;
}

}  // namespace SATURATION_MODEL
