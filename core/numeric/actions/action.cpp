#include "numeric/actions/action.hpp"

#include <numeric>

namespace SATURATION_MODEL {

Action::Action(Algebra& algebra, const ActionLayout& layout, const ReducedRows& normal_forms)
    : algebra_(algebra),
      layout_(layout),
      forms_(zero_rows(normal_forms.size(), layout.size, algebra.context.arena())),
      dense_(layout.images.size()) {
  algebra.context.parallel_ranges(
      normal_forms.size(), normal_forms.rows_per_thread(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
          normal_forms.for_each_entry(
              i, [&](Index column, Element value) { forms_.dense[i][layout.positions[column]] = value; });
      });
  for (std::size_t variable = 0; variable < dense_.size(); ++variable) {
    for (Index monomial = 0; monomial < layout.size; ++monomial) {
      const Index image = layout.images[variable][monomial];
      if (image >= layout.size && image != no_index) dense_[variable].push_back(monomial);
    }
  }
}

void Action::multiply(std::size_t variable, std::span<Element* const> rows,
                      std::span<Element* const> products) const {
  const std::vector<Index>& images = layout_.images[variable];
  for (const Element* const row : rows) {
    for (Index monomial = 0; monomial < layout_.size; ++monomial) {
      if (images[monomial] != no_index || row[monomial] == 0) continue;
      std::vector<Index> support;
      for (Index term = 0; term < layout_.size; ++term) {
        if (row[term] != 0) support.push_back(term);
      }
      throw BeyondBound{std::move(support)};
    }
  }
  apply(variable, rows, products, layout_.size);
}

void Action::apply(std::size_t variable, std::span<Element* const> rows, std::span<Element* const> products,
                   Index width) const {
  algebra_.context.charge(Cost::copy, 150 + rows.size() * width);
  const std::vector<Index>& images = layout_.images[variable];
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Element* const row = rows[i];
    Element* const product = products[i];
    std::fill_n(product, width, 0);
    for (Index monomial = 0; monomial < width; ++monomial) {
      if (images[monomial] < width) product[images[monomial]] = row[monomial];
    }
  }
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
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t k = 0; k < monomials.size(); ++k) left.dense[i][k] = rows[i][monomials[k]];
  }
  algebra_.add_product(
      {products.data(), left.dense.data(), right.data(), rows.size(), right.size(), 0, width});
}

}  // namespace SATURATION_MODEL
