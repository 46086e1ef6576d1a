#include "strategy/schedule.hpp"

#include "monomials/staircase.hpp"

namespace saturation::core {
namespace {

/// How many monomials of the next step's degree could become leads; `most` if there may be as many.
double room_ahead(Context& context, const Ring& ring, F4& f4, double most) {
  constexpr double share = 0.3;  // Of the last step, while a search costs several.
  const Degree next = f4.next_degree();
  const auto limit = static_cast<std::size_t>(share * f4.last_step().cost / price(Cost::monomial, 1));
  const std::optional<MonomialList> monomials = staircase(ring, f4.basis().leads(), next, limit, &context);
  context.charge(Cost::monomial, monomials ? monomials->size() : limit);
  if (!monomials) return most;
  double room = 0;
  for (std::size_t i = 0; i < monomials->size(); ++i) room += ring.degree((*monomials)[i]) == next ? 1 : 0;
  return std::min(room, most);
}

}  // namespace

/// The work that new elements could save, in units of the last step: several steps while the steps grow, and
/// less than one when the basis is about to be complete.
double ThriftySchedule::steps_ahead(F4& f4, bool has_found) {
  constexpr double fastest_growth = 3;  // Larger ratios come from the first few pairs, and do not last.
  constexpr double while_growing =
      8;  // A step that brings new elements and as many pairs has about so many after it.
  const F4::Statistics& last = f4.last_step();
  if (f4.next_degree() <= last.degree) return 0;
  const auto pairs = static_cast<double>(last.pairs);
  const auto found = static_cast<double>(last.found);
  double growth = (static_cast<double>(f4.next_pair_count()) + 1) / (pairs + 1);
  bool is_growing = growth > 0.9 && found > 0.1 * pairs;
  // Elements from a search bring many pairs even where they have nearly completed the basis.
  if (is_growing && has_found) {
    growth = room_ahead(context_, ring_, f4, growth * found) / found;
    const F4::Statistics& before = f4.step_before();
    is_growing = growth > 0.9 && (before.degree >= last.degree || before.found <= last.found);
  }
  return std::min(growth, fastest_growth) * (is_growing ? while_growing : 1);
}

std::optional<double> ThriftySchedule::between_steps(F4& f4, const Search::History& search,
                                                     std::size_t count) {
  constexpr double steps_for_a_search = 4;  // What one costs on dense input.
  // Steps that grow slowly promise a gain again and again. Searches that have not kept that promise then wait
  // until F4 has caught up, so a late success is delayed by less than its own cost.
  constexpr double patience = 2;
  if (search.fruitless_work > patience * (context_.work() - start_ - search.fruitless_work))
    return std::nullopt;
  // Past the middle of a complete intersection, little work is left to save. And for a mere count of
  // unknowns, the forms of highest degree no longer rule a search out.
  if (const KoszulBound* const regular = f4.koszul_bound();
      regular != nullptr && !search.has_found && regular->generators() == ring_.variables() &&
      2 * f4.last_step().degree >= regular->socle_degree(ring_) + search.degree - 1)
    return std::nullopt;
  const double step = f4.last_step().cost;
  const double ahead = steps_ahead(f4, search.has_found);
  if (ahead < steps_for_a_search) return std::nullopt;
  // A linear search keeps its normal forms, so about half of its work serves the next. The other kind is
  // mostly lost if it is abandoned, and where one has succeeded the next tends to as well.
  const double factor = search.is_linear ? 2 : (search.has_found ? 3 : 1);
  return factor * ahead * step / static_cast<double>(count);
}

double ThriftySchedule::at_the_end() {
  constexpr double least = 1e5;  // The fixed cost of a few small matrices.
  return 2 * (context_.work() - start_) + least;
}

bool ThriftySchedule::is_enough(F4& f4, const Polynomials& by) {
  if (!shortcut_ || !is_zero_dimensional(ring_, f4.basis().leads().generators())) return false;
  const std::optional<bool> reply = shortcut_(f4, context_.work() - start_, by);
  if (reply) shortcut_ = nullptr;
  return reply.value_or(false);
}

}  // namespace saturation::core
