#include "saturate/largest_components.hpp"

#include <cmath>
#include <numeric>

#include "poly/staircase.hpp"
#include "saturate/membership.hpp"
#include "saturate/paired_rows.hpp"
#include "saturate/products.hpp"

namespace saturation {
namespace {

/// Random integers, as constants without leads. They are sums of powers of -2, so that a trace can repeat
/// them modulo any prime.
Rows random_integers(Engine& engine, const Ring& ring, std::size_t count) {
  constexpr unsigned bits = 20;  // Two fibres then hardly ever share a value.
  const Row one = unit_row(ring);
  const Reducers base(ring, engine.kernels,
                      {with_lead(sum_of(engine, ring, {one, one}), ring.power(0).data())});
  MatrixBuilder builder(engine, ring, base);
  for (std::size_t i = 0; i < count; ++i) {
    builder.new_target();
    for (unsigned bit = 0; bit < bits; ++bit) {
      if (engine.context.random().below(2) == 1) builder.add(one, ring.power(0, bit).data());
    }
  }
  return engine.normal_forms(std::move(builder).symbolic_preprocessing());
}

}  // namespace

// Each choice of free variables sees other terms of the equations, so few fibres are needed.
void LargestComponents::start_fibre() {
  std::vector<Index> variables(ring_.variables());
  std::iota(variables.begin(), variables.end(), 0);
  values_ = random_integers(engine_, ring_, ring_.variables() - codimension_);
  for (Row& value : values_) {
    std::swap(variables[engine_.context.random().below(variables.size())], variables.back());
    value = with_lead(value, ring_.power(variables.back()).data());
    variables.pop_back();
  }
  f4_.emplace(engine_, ring_);
  f4_->add_generators(normal_forms(engine_, ring_, Reducers(ring_, engine_.kernels, values_), generators_));
}

/// The monomials that the equations may have.
Rows LargestComponents::candidates(double budget) {
  const Degree top = degree(ring_, by_);
  for (Degree bound = 1; bound < top; ++bound) {
    const Rows low = up_to_degree(ring_, f4_->basis().rows(), bound);
    if (degree(ring_, low) < bound || !generate(engine_, ring_, values_, low, by_, top, budget)) continue;
    bound_ = bound;
    expected_ = low.size();
    // The interpolation takes the cube of their number in products, of which the meter's unit pays so many.
    constexpr double products_per_unit = 30;
    const std::optional<MonomialList> monomials =
        staircase(ring_, Divisors(ring_, engine_.kernels, ring_.list()), bound,
                  static_cast<std::size_t>(std::cbrt(products_per_unit * budget)));
    Rows rows;
    for (std::size_t i = 0; monomials && i < monomials->size(); ++i)
      rows.push_back(monomial_row(ring_, (*monomials)[i]));
    return rows;
  }
  return {};
}

/// The steps after the equations have appeared would only confirm them.
bool LargestComponents::is_fibre_done() {
  return f4_->is_complete() ||
         (expected_ > 0 && up_to_degree(ring_, f4_->basis().rows(), bound_).size() == expected_);
}

/// Keeps the equations that vanish on the fibre. False if that changes nothing, or leaves no more than one
/// fibre has.
bool LargestComponents::impose_fibre() {
  const Reducers fibre(ring_, engine_.kernels, concatenated(values_, f4_->basis().rows()));
  const Rows remainders = normal_forms(engine_, ring_, fibre, equations_);
  if (std::ranges::all_of(remainders, &Row::is_zero)) return false;
  equations_ = without_remainder(engine_, ring_, {equations_}, {remainders});
  return equations_.size() > expected_;
}

std::optional<Rows> LargestComponents::equations(double allowance) {
  constexpr double once_seen = 10;  // Where one fibre has such equations, the components mostly do.
  const Context::Silence silence(engine_.context);
  while (spent_ < (equations_.empty() ? 1 : once_seen) * allowance) {
    const double start = engine_.context.work();
    if (f4_ && !is_fibre_done()) {
      f4_->step();
    } else if (!equations_.empty()) {
      // Some choices of variables miss the components.
      if (!is_unit_ideal(ring_, f4_->basis().rows()) && !impose_fibre()) return equations_;
      start_fibre();
    } else if (f4_ && !is_unit_ideal(ring_, f4_->basis().rows())) {
      equations_ = candidates(once_seen * allowance);
      if (equations_.empty()) return Rows{};
    } else {
      if (++codimension_ == ring_.variables()) return Rows{};
      start_fibre();
    }
    spent_ += engine_.context.work() - start;
  }
  return std::nullopt;
}

}  // namespace saturation
