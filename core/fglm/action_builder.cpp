#include "fglm/action_builder.hpp"

#include <numeric>
#include <unordered_set>

#include "poly/staircase.hpp"

namespace saturation {

ActionBuilder::ActionBuilder(Engine& engine, const Ring& ring, const Reducers& basis, const Rows& start_rows,
                             Index components, const std::vector<Index>& variables, Degree bound,
                             Degree early_bound)
    : engine_(engine),
      ring_(ring),
      found_(ring.words()),
      forms_(start_rows),
      shifts_(variables.size()),
      dense_(variables.size()) {
  insert_supports(forms_);
  close(basis, variables, bound, std::min(bound, early_bound));
  layout_.size = found_.size();
  layout_.components = components;
  layout_.start_vectors = start_rows.size() / components;
  put_torsion_first(basis, variables.back());

  std::vector<Index> position(layout_.size);
  for (Index i = 0; i < layout_.size; ++i) position[order_[i]] = i;
  for (std::size_t variable = 0; variable < variables.size(); ++variable) {
    std::vector<Index>& images = layout_.images.emplace_back(layout_.size, no_index);
    for (Index i = 0; i < layout_.size; ++i) {
      if (shifts_[variable][i] != no_index) images[position[i]] = position[shifts_[variable][i]];
      if (dense_[variable][i] != no_index) images[position[i]] = layout_.size + dense_[variable][i];
    }
  }
  const Reducers none(ring, engine.kernels, {});
  MatrixBuilder builder(engine, ring, none);
  builder.add_each(forms_);
  matrix_ = std::move(builder).symbolic_preprocessing();
  for (std::size_t i = 0; i < matrix_->free_monomials.size(); ++i) {
    layout_.positions.push_back(position[found_.find(matrix_->free_monomials[i])]);
  }
}

void ActionBuilder::insert_supports(std::span<const Row> rows) {
  std::unordered_set<const Block*> seen;
  for (const Row& row : rows) {
    if (!seen.insert(row.block.get()).second) continue;
    for (std::size_t j = 0; j < row.block->support.size(); ++j) found_.insert(row.block->support[j]);
  }
}

/// Follows all products that stay on the staircase, then reduces those that leave it in one batch, and so on.
void ActionBuilder::close(const Reducers& basis, const std::vector<Index>& variables, Degree bound,
                          Degree early_bound) {
  const Row one = unit_row(ring_);
  MonomialList factors = ring_.list();
  for (const Index variable : variables) factors.push_back(ring_.power(variable).data());
  MonomialTable reduced(ring_.words());
  const std::size_t first_form = forms_.size();
  std::vector<Word> product = ring_.one();
  for (std::size_t next = 0; next < found_.size();) {
    const std::size_t known = reduced.size();
    for (; next < found_.size(); ++next) {
      engine_.context.charge(100.0 * static_cast<double>(variables.size()));
      const Degree degree = ring_.degree(found_[next]);
      for (std::size_t variable = 0; variable < variables.size(); ++variable) {
        Index& shift = shifts_[variable].emplace_back(no_index);
        Index& dense = dense_[variable].emplace_back(no_index);
        if (degree > (variable + 1 < variables.size() ? early_bound : bound)) continue;
        ring_.multiply(found_[next], factors[variable], product.data());
        if (found_.find(product.data()) == no_index && basis.leads().contains(product.data())) {
          dense = first_form + reduced.insert(product.data());
        } else {
          shift = found_.insert(product.data());
        }
      }
    }
    MatrixBuilder builder(engine_, ring_, basis);
    for (std::size_t i = known; i < reduced.size(); ++i) {
      builder.new_target();
      builder.add(one, reduced[i]);
    }
    const Rows forms = engine_.normal_forms(std::move(builder).symbolic_preprocessing());
    insert_supports(forms);
    forms_.insert(forms_.end(), forms.begin(), forms.end());
  }
}

/// The monomials that no power of the variable takes off the staircase span a free module over it, which
/// meets a subspace of finite dimension in zero alone. They can be left out while its minimal polynomial is
/// sought.
void ActionBuilder::put_torsion_first(const Reducers& basis, Index variable) {
  order_.resize(found_.size());
  std::iota(order_.begin(), order_.end(), 0);
  const auto rest = std::stable_partition(order_.begin(), order_.end(), [&](Index i) {
    return (shifts_.back()[i] != no_index || dense_.back()[i] != no_index) &&
           is_torsion(ring_, basis.leads(), found_[i], variable);
  });
  layout_.kept = rest - order_.begin();
}

Action ActionBuilder::action() const {
  engine_.context.charge(2.0 * static_cast<double>(forms_.size()) * layout_.size);
  return {engine_, layout_, remainders(engine_, matrix_->shape, matrix_->operands)};
}

const Word* ActionBuilder::lead(const std::vector<Element>& vector) const {
  const Word* largest = nullptr;
  for (Index i = 0; i < layout_.size; ++i) {
    if (vector[i] != 0 && (largest == nullptr || ring_.less(largest, found_[order_[i]])))
      largest = found_[order_[i]];
  }
  return largest;
}

Rows ActionBuilder::store(Step::Kind kind, const std::vector<Index>& more, const ReducedRows& result,
                          const MonomialList& monomials) && {
  std::vector<Index> parameters;
  layout_.write(parameters);
  parameters.insert(parameters.end(), more.begin(), more.end());
  return engine_.store(kind, std::move(*matrix_), std::move(parameters), result, monomials);
}

}  // namespace saturation
