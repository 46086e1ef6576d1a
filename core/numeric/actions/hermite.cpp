#include "numeric/actions/hermite.hpp"

namespace SATURATION_MODEL {
namespace {

/// What is left of a row: its entry in the column that is being cleared, and the later entries. Those are
/// interleaved, last column first, so that a multiple of the whole row is one pass over memory.
struct Remainder {
  Univariate head;
  Univariate rest;
};

/// Every `step`-th coefficient from `first` on.
Univariate strided(const Univariate& values, std::size_t first, std::size_t step) {
  Univariate result;
  for (std::size_t i = first; i < values.size(); i += step) result.push_back(values[i]);
  return trimmed(std::move(result));
}

Univariate interleaved(const std::vector<Univariate>& entries, std::size_t first) {
  const std::size_t step = entries.size() - first;
  Univariate values;
  for (std::size_t place = 0; place < step; ++place) {
    const Univariate& entry = entries[entries.size() - 1 - place];
    values.resize(std::max(values.size(), entry.size() * step));
    for (std::size_t k = 0; k < entry.size(); ++k) values[k * step + place] = entry[k];
  }
  return trimmed(std::move(values));
}

/// The whole row, if `column` is that of its head.
std::vector<Univariate> entries_of(const Remainder& row, std::size_t column, std::size_t size) {
  std::vector<Univariate> entries(size);
  entries[column] = row.head;
  for (std::size_t later = column + 1; later < size; ++later)
    entries[later] = strided(row.rest, size - 1 - later, size - 1 - column);
  return entries;
}

void add_shifted(Algebra& algebra, Univariate& sum, Element factor, const Univariate& terms,
                 std::size_t shift) {
  if (terms.empty()) return;
  sum.resize(std::max(sum.size(), terms.size() + shift));
  Element* const target = sum.data() + shift;
  const Element* const left = &factor;
  const Element* const right = terms.data();
  algebra.add_product({&target, &left, &right, 1, 1, 0, terms.size()});
  sum = trimmed(std::move(sum));
}

/// Euclid's algorithm on all heads at once, which leaves their greatest common divisor in the last row. Each
/// step takes the row that makes the later entries grow least.
void clear_heads(Algebra& algebra, std::vector<Remainder>& rows, std::size_t step) {
  for (;;) {
    const auto size = [](const Remainder& row) { return std::pair(row.head.size(), row.rest.size()); };
    std::swap(*std::ranges::max_element(rows, {}, size), rows.back());
    Remainder& target = rows.back();
    const auto shift = [&](const Remainder& row) { return target.head.size() - row.head.size(); };
    const auto growth = [&](const Remainder& row) {
      return row.head.empty() ? SIZE_MAX : row.rest.size() + shift(row) * step;
    };
    const auto pivot = std::ranges::min_element(rows.begin(), rows.end() - 1, {}, growth);
    if (pivot == rows.end() - 1 || pivot->head.empty()) return;
    const Field& field = algebra.field;
    const Element factor =
        field.negate(field.multiply(target.head.back(), field.inverse(pivot->head.back())));
    add_shifted(algebra, target.rest, factor, pivot->rest, shift(*pivot) * step);
    add_shifted(algebra, target.head, factor, pivot->head, shift(*pivot));
  }
}

}  // namespace

std::optional<UnivariateMatrix> hermite_form(Algebra& algebra, const UnivariateMatrix& matrix) {
  const std::size_t size = matrix.size();
  UnivariateMatrix form;
  UnivariateMatrix left = matrix;
  for (std::size_t column = 0; column < size; ++column) {
    std::vector<Remainder> rows;
    for (const std::vector<Univariate>& row : left)
      rows.push_back({row[column], interleaved(row, column + 1)});
    clear_heads(algebra, rows, size - 1 - column);
    if (rows.back().head.empty()) return std::nullopt;
    left.clear();
    for (const Remainder& row : rows) left.push_back(entries_of(row, column, size));
    const Univariate scale{algebra.field.inverse(rows.back().head.back())};
    for (Univariate& entry : form.emplace_back(std::move(left.back())))
      entry = product(algebra, scale, entry);
    left.pop_back();
  }
  for (std::size_t row = size; row-- > 0;) {
    for (std::size_t column = row + 1; column < size; ++column) {
      Univariate factor = divide(algebra, form[row][column], form[column][column]);
      for (Element& value : factor) value = algebra.field.negate(value);
      for (std::size_t later = column + 1; later < size; ++later)
        add_product(algebra, form[row][later], factor, form[column][later]);
    }
  }
  return form;
}

}  // namespace SATURATION_MODEL
