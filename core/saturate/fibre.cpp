#include "saturate/fibre.hpp"

#include "poly/map_blocks.hpp"

namespace saturation {
namespace {

std::vector<Index> positions(std::size_t variables, const std::vector<Index>& fixed) {
  std::vector<Index> position(variables);
  for (const Index variable : fixed) position[variable] = no_index;
  Index next = 0;
  for (Index& place : position) place = place == no_index ? no_index : next++;
  return position;
}

Ring restricted(const Ring& ring, const std::vector<Index>& position) {
  Weights weights;
  for (std::size_t variable = 0; variable < position.size(); ++variable) {
    if (position[variable] != no_index) weights.push_back(ring.weights()[variable]);
  }
  Ordering ordering;
  for (const Ordering::Form& form : ring.ordering().forms) {
    ordering.forms.emplace_back();
    for (const auto [variable, value] : form) {
      if (position[variable] != no_index) ordering.forms.back().push_back({position[variable], value});
    }
  }
  std::erase(ordering.forms, Ordering::Form{});
  Extension extension = ring.extension();
  if (ring.is_extended()) extension.variable = position[extension.variable];
  return {ring.bits(), std::move(ordering), std::move(weights), ring.rank(), extension};
}

}  // namespace

Fibre::Fibre(Engine& engine, const Ring& ring, const std::vector<Index>& fixed, std::optional<Element> value)
    : engine_(engine),
      ring_(ring),
      position_(positions(ring.variables(), fixed)),
      values_(ring.variables()),
      fibre_(restricted(ring, position_)) {
  for (const Index variable : fixed)
    values_[variable] = value ? *value : engine.field.random(engine.context.random());
}

MonomialList Fibre::project(const MonomialList& monomials) const {
  MonomialList images = fibre_.list(monomials.size());
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    ring_.for_each_exponent(monomials[i], [&](std::size_t variable, Exponent exponent) {
      if (position_[variable] != no_index) fibre_.set(images[i], position_[variable], exponent);
    });
  }
  return images;
}

Element Fibre::value(const Word* monomial) const {
  Element product = 1;
  ring_.for_each_exponent(monomial, [&](std::size_t variable, Exponent exponent) {
    if (position_[variable] == no_index)
      product = engine_.field.multiply(product, engine_.field.power(values_[variable], exponent));
  });
  return product;
}

std::shared_ptr<const Block> Fibre::specialise(const Block& block, bool keep_leads) const {
  const Field& field = engine_.field;
  // Leads that are not kept count as further columns.
  MonomialList monomials = block.support;
  for (std::size_t i = 0; i < block.leads.size() && !keep_leads; ++i) monomials.push_back(block.leads[i]);
  const MonomialList images = project(monomials);
  MonomialList support = fibre_.list();
  std::vector<Index> columns(images.size());
  std::vector<Element> factors(images.size());
  for (const Index j : fibre_.descending(images)) {
    if (support.empty() || !fibre_.equal(support[support.size() - 1], images[j]))
      support.push_back(images[j]);
    columns[j] = support.size() - 1;
    factors[j] = value(monomials[j]);
  }
  const auto coefficients = std::make_shared<Coefficients>(block.coefficients->id, block.starts.size(),
                                                           support.size(), engine_.context.arena());
  std::vector<Index> starts(block.starts.size());
  std::vector<Accumulator> sums(support.size());
  const MonomialList leads = keep_leads ? project(block.leads) : fibre_.list();
  for (std::size_t i = 0; i < starts.size(); ++i) {
    engine_.context.charge(static_cast<double>(2 * block.support.size() + 4 * sums.size()));
    const Element* const values = block.coefficients->row(i);
    for (std::size_t j = block.starts[i]; j < block.support.size(); ++j) {
      sums[columns[j]] = field.fold(sums[columns[j]] + Accumulator{values[j]} * factors[j]);
    }
    if (!keep_leads && !block.leads.empty())
      sums[columns[block.support.size() + i]] += factors[block.support.size() + i];
    for (std::size_t j = 0; j < sums.size(); ++j)
      coefficients->row(i)[j] = field.reduce(std::exchange(sums[j], 0));
    if (keep_leads) starts[i] = fibre_.first_below(support, leads[i]);
  }
  return std::make_shared<Block>(Block{coefficients, leads, std::move(support), std::move(starts)});
}

Rows Fibre::specialise(const Rows& rows, bool keep_leads) const {
  return map_blocks(rows, [&](const Block& block) { return specialise(block, keep_leads); });
}

}  // namespace saturation
