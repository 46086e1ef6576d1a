#include "numeric/linear/trial_reduction.hpp"

#include <cmath>

namespace SATURATION_MODEL {
namespace {

/// A monomial that cancels spares its reducer and a chain of others. With the work of two columns for it,
/// a trial runs freely only while most of its monomials cancel.
constexpr double saved_by_cancelling = 400;

/// With a lane for each target, nothing is left to chance. Otherwise each of fewer than 2^32 columns is a
/// randomised test.
std::size_t lanes_for(Algebra& algebra, Index targets) {
  if (algebra.context.proof()) return targets;
  const auto for_columns = static_cast<unsigned>(std::ceil(32 / std::log2(algebra.field.capped_prime())));
  return std::min(targets, algebra.trials() + for_columns);
}

}  // namespace

TrialReduction::TrialReduction(Algebra& algebra, const Ring& ring, const MonomialTable& columns,
                               Index targets)
    : algebra_(algebra),
      ring_(ring),
      columns_(columns),
      targets_(targets),
      factors_(lanes_for(algebra, targets)) {
  keys_[0] = ring.order_key(0);
  keys_[1] = ring.order_key(keys_[0].end);
}

auto TrialReduction::by_monomial() {
  return [this](const Waiting& left, const Waiting& right) {
    if (left.key[0] != right.key[0]) return left.key[0] < right.key[0];
    if (left.key[1] != right.key[1]) return left.key[1] < right.key[1];
    ++ties_;
    return ring_.less(columns_[left.column], columns_[right.column]);
  };
}

void TrialReduction::charge(double work) {
  net_cost_ += price(Cost::trial_entry, work);
  algebra_.context.charge(Cost::trial_entry, work);
}

void TrialReduction::start_source(Index target, Index lead) {
  if (std::exchange(target_, target) != target) {
    for (std::size_t lane = 0; lane < factors_.size(); ++lane) {
      factors_[lane] = factors_.size() == targets_ ? static_cast<Element>(lane == target)
                                                   : algebra_.field.random(algebra_.context.random());
    }
  }
  const Element one = 1;
  if (lead != no_index) add({&lead, 1}, &one);
}

Accumulator* TrialReduction::sums_of(Index column) {
  Index& slot = slot_of_column_[column];
  if (slot == no_index) {
    if (free_slots_.empty()) {
      free_slots_.push_back(heap_.size());
      sums_.resize(sums_.size() + factors_.size());
    }
    slot = free_slots_.back();
    free_slots_.pop_back();
    const auto key = [&](std::size_t i) {
      return keys_[i].offset + ring_.dot(columns_[column], keys_[i].factors.data());
    };
    heap_.push_back({{key(0), keys_[1].bits == 0 ? 0 : key(1)}, column});
    std::ranges::push_heap(heap_, by_monomial());
  }
  return &sums_[slot * factors_.size()];
}

void TrialReduction::add(std::span<const Index> columns, const Element* coefficients) {
  charge(static_cast<double>(columns.size() * (5 + factors_.size())));
  if (slot_of_column_.size() < columns_.size()) slot_of_column_.resize(2 * columns_.size(), no_index);
  const Field field = algebra_.field;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const Element coefficient = coefficients[j];
    if (coefficient == 0) continue;
    Accumulator* sum = sums_of(columns[j]);
    for (const Element& factor : factors_) {
      *sum = field.fold(field.add_product(*sum, factor, coefficient));
      ++sum;
    }
  }
}

Index TrialReduction::next_column() {
  while (!heap_.empty()) {
    charge(static_cast<double>(100 + 5 * factors_.size() + 4 * ring_.variables() * std::exchange(ties_, 0)));
    std::ranges::pop_heap(heap_, by_monomial());
    const Index column = heap_.back().column;
    heap_.pop_back();
    Accumulator* sum = &sums_[free_slots_.emplace_back(slot_of_column_[column]) * factors_.size()];
    Element any = 0;
    for (Element& factor : factors_)
      any |= factor = algebra_.field.negate(algebra_.field.reduce(std::exchange(*sum++, 0)));
    if (any != 0) return column;
    net_cost_ -= saved_by_cancelling;
  }
  return no_index;
}

}  // namespace SATURATION_MODEL
