#include "groebner/action_builder.hpp"

#include <numeric>
#include <unordered_set>

#include "monomials/staircase.hpp"

namespace saturation::core {

ActionBuilder::ActionBuilder(Engine& engine, const Ring& ring, const Basis& basis,
                             const Polynomials& start_rows, Index components,
                             const std::vector<Index>& variables, Degree bound, Degree early_bound)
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
  Reduction reduction(engine, ring);
  reduction.append_each(forms_);
  matrix_ = reduction.matrix();
  for (std::size_t i = 0; i < matrix_->free_monomials.size(); ++i) {
    layout_.positions.push_back(position[found_.find(matrix_->free_monomials[i])]);
  }
}

void ActionBuilder::insert_supports(std::span<const Polynomial> rows) {
  std::unordered_set<const Block*> seen;
  for (const Polynomial& row : rows) {
    if (!seen.insert(row.block.get()).second) continue;
    for (std::size_t j = 0; j < row.block->support.size(); ++j) found_.insert(row.block->support[j]);
  }
}

/// Follows all products that stay on the staircase, then reduces those that leave it in one batch, and so on.
void ActionBuilder::close(const Basis& basis, const std::vector<Index>& variables, Degree bound,
                          Degree early_bound) {
  const Polynomial one = constant_one(ring_);
  MonomialList factors = ring_.list();
  for (const Index variable : variables) factors.push_back(ring_.power(variable).data());
  MonomialTable reduced(ring_.words());
  const std::size_t first_form = forms_.size();
  std::vector<Word> product = ring_.one();
  for (std::size_t next = 0; next < found_.size();) {
    const std::size_t known = reduced.size();
    for (; next < found_.size(); ++next) {
      engine_.context.charge(Cost::monomial, variables.size());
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
    Reduction reduction(engine_, ring_, basis);
    for (std::size_t i = known; i < reduced.size(); ++i) {
      reduction.append(one, reduced[i]);
    }
    const Polynomials forms = reduction.normal_forms();
    insert_supports(forms);
    forms_.insert(forms_.end(), forms.begin(), forms.end());
  }
}

/// The monomials that no power of the variable takes off the staircase span a free module over it, which
/// meets a subspace of finite dimension in zero alone. They can be left out while its minimal polynomial is
/// sought.
void ActionBuilder::put_torsion_first(const Basis& basis, Index variable) {
  order_.resize(found_.size());
  std::iota(order_.begin(), order_.end(), 0);
  const auto rest = std::stable_partition(order_.begin(), order_.end(), [&](Index i) {
    return (shifts_.back()[i] != no_index || dense_.back()[i] != no_index) &&
           is_torsion(ring_, basis.leads(), found_[i], variable);
  });
  layout_.kept = rest - order_.begin();
}

std::unique_ptr<Operators> ActionBuilder::operators() const {
  engine_.context.charge(Cost::copy, forms_.size() * layout_.size);
  return engine_.arithmetic->operators(matrix_->shape, matrix_->operands, layout_);
}

const Word* ActionBuilder::lead(const BeyondBound& beyond) const {
  const auto is_less = [&](Index left, Index right) {
    return ring_.less(found_[order_[left]], found_[order_[right]]);
  };
  return found_[order_[std::ranges::max(beyond.monomials, is_less)]];
}

Polynomials ActionBuilder::store(Task task, const Rows& result, const MonomialList& monomials) {
  assert_that("an action is stored once", [&] { return matrix_.has_value(); });
  return engine_.store(std::move(task), *std::exchange(matrix_, std::nullopt), result, monomials);
}

}  // namespace saturation::core
