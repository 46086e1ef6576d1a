#include "strategy/schedule.hpp"

#include "poly/staircase.hpp"

namespace saturation {
namespace {

/// The work that new elements could save, in units of the last step: several steps while the steps grow, and
/// less than one when the basis is about to be complete.
double steps_ahead(const F4& f4) {
  constexpr double fastest_growth = 3;  // Larger ratios come from the first few pairs, and do not last.
  constexpr double while_growing =
      8;  // A step that brings new elements and as many pairs has about so many after it.
  const F4::Statistics& last = f4.last_step();
  if (f4.next_degree() <= last.degree) return 0;
  const auto pairs = static_cast<double>(last.pairs);
  const double growth = (static_cast<double>(f4.next_pair_count()) + 1) / (pairs + 1);
  const bool is_growing = growth > 0.9 && static_cast<double>(last.found) > 0.1 * pairs;
  return std::min(growth, fastest_growth) * (is_growing ? while_growing : 1);
}

}  // namespace

std::optional<double> ThriftySchedule::between_steps(F4& f4, Search& search, Degree bound,
                                                     std::size_t count) {
  constexpr double steps_for_a_search = 4;  // What one costs on dense input.
  constexpr double worth_a_test = 3e5;      // Below this, testing the top forms takes as long as the search.
  const double step = f4.last_step().cost;
  const double ahead = steps_ahead(f4);
  if (ahead < steps_for_a_search) return std::nullopt;
  if (step >= worth_a_test && search.is_ruled_out(f4, bound, step)) {
    search.searched = bound;
    return std::nullopt;
  }
  // A linear search keeps its normal forms, so about half of its work serves the next. The other kind is
  // mostly lost if it is abandoned, and where one has succeeded the next tends to as well.
  const double factor = dynamic_cast<LinearSearch*>(&search) != nullptr ? 2 : (search.has_found ? 3 : 1);
  return factor * ahead * step / static_cast<double>(count);
}

double ThriftySchedule::at_the_end() {
  constexpr double least = 1e5;  // The fixed cost of a few small matrices.
  return 2 * (context_.work() - start_) + least;
}

bool ThriftySchedule::is_enough(F4& f4, const Rows& by) {
  if (!shortcut_ || !is_zero_dimensional(ring_, f4.basis().leads().generators())) return false;
  const std::optional<bool> reply = shortcut_(f4, context_.work() - start_, by);
  if (reply) shortcut_ = nullptr;
  return reply.value_or(false);
}

}  // namespace saturation
