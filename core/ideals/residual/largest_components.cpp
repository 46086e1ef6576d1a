#include "ideals/residual/largest_components.hpp"

#include <cmath>

#include "engine/pairs_of_polynomials.hpp"
#include "engine/products.hpp"
#include "groebner/membership.hpp"
#include "ideals/residual/fibres.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {
// Each choice of free variables sees other terms of the equations, so few fibres are needed.
void LargestComponents::start_fibre() {
  values_ = random_fibre(engine_, ring_, codimension_);
  f4_.emplace(engine_, ring_);
  f4_->add_generators(normal_forms(engine_, ring_, Basis(ring_, values_), generators_));
}

/// The monomials that the equations may have.
Polynomials LargestComponents::candidates(double budget) {
  const Degree top = degree(ring_, by_);
  for (Degree bound = 1; bound < top; ++bound) {
    const Polynomials low = up_to_degree(ring_, f4_->basis().elements(), bound);
    if (degree(ring_, low) < bound || !generate(engine_, ring_, values_, low, by_, top, budget)) continue;
    bound_ = bound;
    expected_ = low.size();
    // The interpolation takes the cube of their number in products.
    const std::optional<MonomialList> monomials =
        staircase(ring_, Divisors(ring_, ring_.list()), bound,
                  static_cast<std::size_t>(std::cbrt(budget / price(Cost::product, 1))));
    Polynomials polynomials;
    for (std::size_t i = 0; monomials && i < monomials->size(); ++i)
      polynomials.push_back(from_monomial(ring_, (*monomials)[i]));
    return polynomials;
  }
  return {};
}

/// The steps after the equations have appeared would only confirm them.
bool LargestComponents::is_fibre_done() {
  return f4_->is_complete() ||
         (expected_ > 0 && up_to_degree(ring_, f4_->basis().elements(), bound_).size() == expected_);
}

/// Keeps the equations that vanish on the fibre. False if that changes nothing, or leaves no more than one
/// fibre has.
bool LargestComponents::impose_fibre() {
  const Basis fibre(ring_, concatenated(values_, f4_->basis().elements()));
  const Polynomials remainders = normal_forms(engine_, ring_, fibre, equations_);
  if (std::ranges::all_of(remainders, &Polynomial::is_zero)) return false;
  equations_ = without_remainder(engine_, ring_, {equations_}, {remainders});
  return equations_.size() > expected_;
}

std::optional<Polynomials> LargestComponents::equations(double allowance) {
  const Context::Silence silence(engine_.context);
  while (spent_ < (equations_.empty() ? 1 : once_seen_) * allowance) {
    const double start = engine_.context.work();
    if (f4_ && !is_fibre_done()) {
      f4_->step();
    } else if (!equations_.empty()) {
      // Some choices of variables miss the components.
      if (!is_unit_ideal(ring_, f4_->basis().elements()) && !impose_fibre()) return equations_;
      start_fibre();
    } else if (f4_ && !is_unit_ideal(ring_, f4_->basis().elements())) {
      equations_ = candidates(once_seen_ * allowance);
      if (equations_.empty()) return Polynomials{};
    } else {
      if (++codimension_ == ring_.variables()) return Polynomials{};
      start_fibre();
    }
    spent_ += engine_.context.work() - start;
  }
  return std::nullopt;
}

}  // namespace saturation::core
