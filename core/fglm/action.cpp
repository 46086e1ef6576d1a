#include "fglm/action.hpp"

namespace saturation {

void ActionShape::write(std::vector<Index>& parameters) const {
  parameters.insert(parameters.end(),
                    {size, kept, components, start_vectors, static_cast<Index>(images.size())});
  parameters.insert(parameters.end(), positions.begin(), positions.end());
  for (const std::vector<Index>& image : images)
    parameters.insert(parameters.end(), image.begin(), image.end());
}

std::optional<ActionShape> ActionShape::read(std::span<const Index>& parameters, std::size_t forms,
                                             std::size_t width) {
  constexpr std::size_t header = 5;
  if (parameters.size() < header) return std::nullopt;
  ActionShape shape{parameters[0], parameters[1], parameters[2], parameters[3], {}, {}};
  const std::size_t variables = parameters[4];
  const std::size_t start_rows = std::size_t{shape.start_vectors} * shape.components;
  if (shape.size == 0 || variables == 0 || shape.kept > shape.size || start_rows == 0 || start_rows > forms ||
      parameters.size() - header < width + variables * shape.size) {
    return std::nullopt;
  }
  const auto take = [&](std::size_t count) {
    const std::span<const Index> taken = std::exchange(parameters, parameters.subspan(count)).first(count);
    return std::vector<Index>(taken.begin(), taken.end());
  };
  take(header);
  shape.positions = take(width);
  if (std::ranges::any_of(shape.positions, [&](Index position) { return position >= shape.size; }))
    return std::nullopt;
  while (shape.images.size() < variables) {
    const auto is_valid = [&](Index image) { return image == no_index || image < shape.size + forms; };
    if (!std::ranges::all_of(shape.images.emplace_back(take(shape.size)), is_valid)) return std::nullopt;
  }
  return shape;
}

Action::Action(Algebra& algebra, const ActionShape& shape, const ReducedRows& normal_forms)
    : algebra_(algebra),
      shape_(shape),
      forms_(zero_rows(normal_forms.size(), shape.size, algebra.context.arena())),
      dense_(shape.images.size()) {
  for (std::size_t i = 0; i < normal_forms.size(); ++i) {
    normal_forms.for_each_entry(
        i, [&](Index column, Element value) { forms_.dense[i][shape.positions[column]] = value; });
  }
  for (std::size_t variable = 0; variable < dense_.size(); ++variable) {
    for (Index monomial = 0; monomial < shape.size; ++monomial) {
      const Index image = shape.images[variable][monomial];
      if (image >= shape.size && image != no_index) dense_[variable].push_back(monomial);
    }
  }
}

void Action::multiply(std::size_t variable, std::span<Element* const> rows,
                      std::span<Element* const> products) const {
  const std::vector<Index>& images = shape_.images[variable];
  for (const Element* const row : rows) {
    for (Index monomial = 0; monomial < shape_.size; ++monomial) {
      if (images[monomial] == no_index && row[monomial] != 0) throw BeyondBound{{row, row + shape_.size}};
    }
  }
  apply(variable, rows, products, shape_.size);
}

void Action::apply(std::size_t variable, std::span<Element* const> rows, std::span<Element* const> products,
                   Index width) const {
  algebra_.context.check_interrupt();
  const std::vector<Index>& images = shape_.images[variable];
  std::vector<Index> monomials;
  std::vector<const Element*> right;
  for (const Index monomial : dense_[variable]) {
    if (monomial >= width ||
        std::ranges::all_of(rows, [&](const Element* row) { return row[monomial] == 0; }))
      continue;
    monomials.push_back(monomial);
    right.push_back(forms_.dense[images[monomial] - shape_.size]);
  }
  const ReducedRows left = zero_rows(rows.size(), monomials.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Element* const row = rows[i];
    Element* const product = products[i];
    for (std::size_t k = 0; k < monomials.size(); ++k) left.dense[i][k] = row[monomials[k]];
    std::fill_n(product, width, 0);
    for (Index monomial = 0; monomial < width; ++monomial) {
      if (images[monomial] < width) product[images[monomial]] = row[monomial];
    }
  }
  algebra_.add_product(
      {products.data(), left.dense.data(), right.data(), rows.size(), right.size(), 0, width});
}

}  // namespace saturation
