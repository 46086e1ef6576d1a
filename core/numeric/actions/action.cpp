#include "numeric/actions/action.hpp"

#include <numeric>

namespace SATURATION_MODEL {

namespace {

/// Dense rows that have each entry at its position in the layout. Those of the right width stay in their
/// memory.
ReducedRows placed(Algebra& algebra, const ActionLayout& layout, ReducedRows rows) {
  const bool stays = !rows.dense.empty() && rows.width == layout.size;
  ReducedRows result = zero_rows(stays ? 0 : rows.size(), layout.size, algebra.context.arena());
  algebra.context.parallel_ranges(
      rows.size(), rows.rows_per_thread(), [&](std::size_t begin, std::size_t end) {
        std::vector<Element> row(layout.size);
        for (std::size_t i = begin; i < end; ++i) {
          rows.for_each_entry(i, [&](Index column, Element value) { row[layout.positions[column]] = value; });
          std::ranges::copy(row, (stays ? rows : result).dense[i]);
          std::ranges::fill(row, 0);
        }
      });
  return std::move(stays ? rows : result);
}

}  // namespace

Action::Action(Algebra& algebra, const ActionLayout& layout, ReducedRows normal_forms)
    : algebra_(algebra),
      layout_(layout),
      forms_(placed(algebra, layout, std::move(normal_forms))),
      dense_(layout.images.size()) {
  for (std::size_t variable = 0; variable < dense_.size(); ++variable) {
    for (Index monomial = 0; monomial < layout.size; ++monomial) {
      const Index image = layout.images[variable][monomial];
      if (image >= layout.size && image != no_index) dense_[variable].push_back(monomial);
    }
  }
}

bool Action::has_full_rows() const {
  constexpr std::size_t sample = 32;
  const std::size_t step = 1 + forms_.size() / sample;
  std::size_t entries = 0;
  for (std::size_t i = 0; i < forms_.size(); i += step)
    forms_.for_each_entry(i, [&](Index, Element) { ++entries; });
  return is_full(step * entries / std::max<std::size_t>(forms_.size(), 1));
}

void Action::multiply(std::size_t variable, std::span<Element* const> rows,
                      std::span<Element* const> products) const {
  const std::vector<Index>& images = layout_.images[variable];
  std::vector<Index> unknown;
  for (Index monomial = 0; monomial < layout_.size; ++monomial) {
    if (images[monomial] == no_index) unknown.push_back(monomial);
  }
  for (const Element* const row : rows) {
    if (std::ranges::all_of(unknown, [&](Index monomial) { return row[monomial] == 0; })) continue;
    std::vector<Index> support;
    for (Index term = 0; term < layout_.size; ++term) {
      if (row[term] != 0) support.push_back(term);
    }
    throw BeyondBound{std::move(support)};
  }
  apply(variable, rows, products, layout_.size);
}

void Action::apply(std::size_t variable, std::span<Element* const> rows, std::span<Element* const> products,
                   Index width) const {
  algebra_.context.charge(Cost::copy, 150 + rows.size() * width);
  const std::vector<Index>& images = layout_.images[variable];
  std::vector<Index> monomials;
  std::vector<const Element*> right;
  for (const Index monomial : dense_[variable]) {
    if (monomial >= width ||
        std::ranges::all_of(rows, [&](const Element* row) { return row[monomial] == 0; }))
      continue;
    monomials.push_back(monomial);
    right.push_back(forms_.dense[images[monomial] - layout_.size]);
  }
  const ReducedRows left = zero_rows(rows.size(), monomials.size());
  algebra_.context.parallel_ranges(rows.size(), 4 * light_grain / (width + 1),
                                   [&](std::size_t begin, std::size_t end) {
                                     for (std::size_t i = begin; i < end; ++i) {
                                       const Element* const row = rows[i];
                                       Element* const product = products[i];
                                       std::fill_n(product, width, 0);
                                       for (Index monomial = 0; monomial < width; ++monomial) {
                                         if (images[monomial] < width)
                                           product[images[monomial]] = row[monomial];
                                       }
                                       for (std::size_t k = 0; k < monomials.size(); ++k)
                                         left.dense[i][k] = row[monomials[k]];
                                     }
                                   });
  algebra_.add_product(
      {products.data(), left.dense.data(), right.data(), rows.size(), right.size(), 0, width});
}

}  // namespace SATURATION_MODEL
