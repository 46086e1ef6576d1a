#pragma once

#include <list>

#include "saturate/widening_search.hpp"

namespace saturation {

using Searches = std::list<WideningSearch>;

/// When F4SAT searches, and for how long. No choice made here can change the answer.
class Schedule {
 public:
  virtual ~Schedule() = default;
  /// The work that one of `count` searches may take after a step; nothing to leave it out.
  virtual std::optional<double> between_steps(F4& f4, const Search& search, std::size_t count) = 0;
  /// The work that searches with a bound may take once the basis is complete.
  virtual double at_the_end() = 0;
  /// Whether the caller can do with this complete basis, which remains to be saturated by `by` alone.
  virtual bool is_enough(F4& f4, const Rows& by) = 0;
};

/// The paper's F4SAT: the reduced basis of the saturation by the product of the searches' ideals. The ring
/// must be graded. If the schedule ends it early, the result is the minimal basis that was enough.
Rows f4sat(Engine& engine, const Ring& ring, const Rows& generators, Searches searches, Schedule& schedule);

}  // namespace saturation
