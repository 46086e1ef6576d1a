#include "saturate/f4sat.hpp"

#include "poly/staircase.hpp"
#include "saturate/proofs.hpp"

namespace saturation {

Rows f4sat(Engine& engine, const Ring& ring, const Rows& generators, Searches searches, Schedule& schedule) {
  // A variable by which we saturate is divided out of new elements at once.
  Rows principal;
  for (const auto& search : searches) {
    if (search.by().size() == 1) principal.push_back(search.by().front());
  }
  F4 f4(engine, ring,
        {.invertible = variables_among(ring, principal), .components = {}, .uses_sugar = false});
  f4.add_generators(generators);
  const auto start_again = [&] { std::ranges::for_each(searches, &WideningSearch::start_again); };
  const auto enlarge = [&](const Rows& found) {
    if (found.empty()) return false;
    f4.insert(found);
    start_again();
    return true;
  };

  for (;;) {
    while (!f4.is_complete()) {
      // 1. A step of F4: select pairs, preprocess symbolically, reduce, update the pairs.
      const Rows added = f4.step();
      for (auto& search : searches) search.follow(f4, added);

      // 2. Search for h with h J inside the ideal, up to the degree to which F4 has finished the products.
      for (auto& search : searches) {
        const Context::InPhase phase(engine.context, Phase::searches);
        if (const Rows minors = search.minors(f4); !minors.empty()) {
          f4.add_generators(minors);
          start_again();
          continue;
        }
        if (enlarge(search.confirmed(f4))) continue;
        const Degree bound = f4.next_degree() - 1 - search.current().degree;
        if (f4.is_complete() || bound <= search.current().searched) continue;
        if (const std::optional<double> budget =
                schedule.between_steps(f4, search.current(), searches.size()))
          enlarge(search.up_to(f4, bound, *budget));
      }
    }
    if (searches.empty()) return f4.reduced_basis();
    WideningSearch& search = searches.front();
    if (searches.size() == 1 && schedule.is_enough(f4, search.by())) return f4.basis().rows();

    // 3. The basis is complete. Prove that it is saturated, or find what it lacks and resume.
    const bool is_finite = is_zero_dimensional(ring, f4.basis().leads().generators());
    const Verdict verdict = prove_saturated(
        engine, ring, f4.basis(), concatenated(search.by(), is_finite ? search.low_multiples() : Rows{}));
    const Context::InPhase phase(engine.context, Phase::searches);
    if (!verdict.proof && enlarge(search.without_bound(f4, verdict.missing_degree, schedule.at_the_end())))
      continue;
    engine.context.report("saturated, by the proof: ", verdict.proof.value_or("a search without a bound"));
    searches.pop_front();
  }
}

}  // namespace saturation
