#include "fglm/action.hpp"

#include <numeric>

namespace saturation {

void ActionLayout::write(std::vector<Index>& parameters) const {
  parameters.insert(parameters.end(),
                    {size, kept, components, start_vectors, static_cast<Index>(images.size())});
  parameters.insert(parameters.end(), positions.begin(), positions.end());
  for (const std::vector<Index>& image : images)
    parameters.insert(parameters.end(), image.begin(), image.end());
}

std::optional<ActionLayout> ActionLayout::read(std::span<const Index>& parameters, std::size_t forms,
                                               std::size_t width) {
  constexpr std::size_t header = 5;
  if (parameters.size() < header) return std::nullopt;
  ActionLayout layout{parameters[0], parameters[1], parameters[2], parameters[3], {}, {}};
  const std::size_t variables = parameters[4];
  const std::size_t start_rows = std::size_t{layout.start_vectors} * layout.components;
  if (layout.size == 0 || variables == 0 || layout.kept > layout.size || start_rows == 0 ||
      start_rows > forms || parameters.size() - header < width + variables * layout.size) {
    return std::nullopt;
  }
  const auto take = [&](std::size_t count) {
    const std::span<const Index> taken = std::exchange(parameters, parameters.subspan(count)).first(count);
    return std::vector<Index>(taken.begin(), taken.end());
  };
  take(header);
  layout.positions = take(width);
  if (std::ranges::any_of(layout.positions, [&](Index position) { return position >= layout.size; }))
    return std::nullopt;
  while (layout.images.size() < variables) {
    const auto is_valid = [&](Index image) { return image == no_index || image < layout.size + forms; };
    if (!std::ranges::all_of(layout.images.emplace_back(take(layout.size)), is_valid)) return std::nullopt;
  }
  return layout;
}

Action::Action(Algebra& algebra, const ActionLayout& layout, const ReducedRows& normal_forms)
    : algebra_(algebra),
      layout_(layout),
      forms_(zero_rows(normal_forms.size(), layout.size, algebra.context.arena())),
      dense_(layout.images.size()) {
  for (std::size_t i = 0; i < normal_forms.size(); ++i) {
    normal_forms.for_each_entry(
        i, [&](Index column, Element value) { forms_.dense[i][layout.positions[column]] = value; });
  }
  for (std::size_t variable = 0; variable < dense_.size(); ++variable) {
    for (Index monomial = 0; monomial < layout.size; ++monomial) {
      const Index image = layout.images[variable][monomial];
      if (image >= layout.size && image != no_index) dense_[variable].push_back(monomial);
    }
  }
  if (dense_.size() > 1) return;
  std::vector<const Element*> products;
  for (const Index monomial : dense_.front())
    products.push_back(forms_.dense[layout.images.front()[monomial] - layout.size]);
  summands_ = summands_of(algebra, dense_.front(), products, layout.size);
}

// The other monomials form chains that end at the degree bound. A projection adds them up with their ends
// aligned.
Action Action::projected(std::size_t count, ActionLayout& layout) const {
  const std::vector<Index>& images = layout_.images.front();
  const Index kept = layout_.kept;
  std::vector<Index> before(layout_.size, no_index);
  std::vector<std::vector<Index>> chains;
  for (Index monomial = kept; monomial < layout_.size; ++monomial) {
    if (images[monomial] < layout_.size) before[images[monomial]] = monomial;
    if (images[monomial] == no_index) chains.push_back({monomial});
  }
  std::size_t length = 0;
  for (std::vector<Index>& chain : chains) {
    while (before[chain.back()] != no_index) chain.push_back(before[chain.back()]);
    length = std::max(length, chain.size());
  }

  // A kept monomial whose product is none of them becomes one more dense row.
  const Index size = kept + count * length;
  layout = {size,
            kept,
            layout_.components,
            layout_.start_vectors,
            std::vector<Index>(size),
            {std::vector<Index>(size, no_index)}};
  std::iota(layout.positions.begin(), layout.positions.end(), 0);
  std::vector<Index> leaving;
  for (Index monomial = 0; monomial < kept; ++monomial) {
    const Index image = images[monomial];
    const bool leaves = image >= kept && image < layout_.size;
    if (leaves) leaving.push_back(image);
    if (image != no_index)
      layout.images[0][monomial] =
          image < kept ? image : size + (leaves ? forms_.size() + leaving.size() - 1 : image - layout_.size);
  }
  for (Index place = kept; place < size; ++place) {
    if ((place - kept) % length != 0) layout.images[0][place] = place - 1;
  }

  const Field& field = algebra_.field;
  const ReducedRows forms = zero_rows(forms_.size() + leaving.size(), size, algebra_.context.arena());
  std::vector<Element> factors(chains.size() * count);
  std::ranges::generate(factors, [&] { return field.random(algebra_.context.random()); });
  algebra_.context.parallel_ranges(forms.size(), 64, [&](std::size_t begin, std::size_t end) {
    std::vector<Element> unit(layout_.size);
    std::vector<Accumulator> sums(count * length);
    for (std::size_t row = begin; row < end; ++row) {
      algebra_.context.check_interrupt();
      const Element* const values = row < forms_.size() ? forms_.dense[row] : unit.data();
      if (row >= forms_.size()) unit[leaving[row - forms_.size()]] = 1;
      std::copy_n(values, kept, forms.dense[row]);
      for (std::size_t i = 0; i < factors.size(); ++i) {
        Accumulator* sum = &sums[i % count * length];
        for (const Index monomial : chains[i / count]) {
          *sum = field.fold(*sum + Accumulator{factors[i]} * values[monomial]);
          ++sum;
        }
      }
      for (std::size_t i = 0; i < sums.size(); ++i)
        forms.dense[row][kept + i] = field.reduce(std::exchange(sums[i], 0));
      if (row >= forms_.size()) unit[leaving[row - forms_.size()]] = 0;
    }
  });
  return {algebra_, layout, forms};
}

void Action::multiply(std::size_t variable, std::span<Element* const> rows,
                      std::span<Element* const> products) const {
  const std::vector<Index>& images = layout_.images[variable];
  for (const Element* const row : rows) {
    for (Index monomial = 0; monomial < layout_.size; ++monomial) {
      if (images[monomial] == no_index && row[monomial] != 0) throw BeyondBound{{row, row + layout_.size}};
    }
  }
  apply(variable, rows, products, layout_.size);
}

void Action::apply(std::size_t variable, std::span<Element* const> rows, std::span<Element* const> products,
                   Index width) const {
  algebra_.context.charge(300 + 2.0 * static_cast<double>(rows.size() * width));
  const std::vector<Index>& images = layout_.images[variable];
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Element* const row = rows[i];
    Element* const product = products[i];
    std::fill_n(product, width, 0);
    for (Index monomial = 0; monomial < width; ++monomial) {
      if (images[monomial] < width) product[images[monomial]] = row[monomial];
    }
  }
  for (const Summand& summand : summands_) summand.add_products(algebra_, rows, products, width);
  if (!summands_.empty()) return;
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

}  // namespace saturation
