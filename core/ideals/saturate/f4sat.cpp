#include "ideals/saturate/f4sat.hpp"

#include "engine/generators.hpp"
#include "ideals/proofs/proofs.hpp"
#include "monomials/staircase.hpp"

namespace saturation::core {

Polynomials f4sat(Engine& engine, const Ring& ring, const Polynomials& generators, Searches searches,
                  Schedule& schedule) {
  assert_that("the ring of F4SAT is graded", [&] { return ring.is_graded(); });
  // A variable by which we saturate is divided out of new elements at once.
  Polynomials principal;
  for (const auto& search : searches) {
    if (search->by().size() == 1) principal.push_back(search->by().front());
  }
  F4 f4(engine, ring,
        {.invertible = variables_among(ring, principal), .components = {}, .uses_sugar = false});
  f4.add_generators(generators);
  const auto start_again = [&] { std::ranges::for_each(searches, &Search::start_again); };
  const auto enlarge = [&](const Polynomials& found) {
    if (found.empty()) return false;
    f4.insert(found);
    start_again();
    return true;
  };

  for (;;) {
    while (!f4.is_complete()) {
      // 1. A step of F4: select pairs, preprocess symbolically, reduce, update the pairs.
      const Polynomials added = f4.step();
      for (auto& search : searches) search->follow(f4, added);

      // 2. Search for h with h J inside the ideal, up to the degree to which F4 has finished the products.
      for (auto& search : searches) {
        const Context::InPhase phase(engine.context, Phase::searches);
        if (search->adds_known_elements(f4)) {
          start_again();
          continue;
        }
        const Degree bound = f4.next_degree() - 1 - search->history().degree;
        if (f4.is_complete() || bound <= search->history().searched) continue;
        if (const std::optional<double> budget =
                schedule.between_steps(f4, search->history(), searches.size()))
          enlarge(search->up_to(f4, bound, *budget));
      }
    }
    if (searches.empty()) return f4.reduced_basis();
    Search& search = *searches.front();
    if (searches.size() == 1 && schedule.is_enough(f4, search.by())) return f4.basis().elements();

    // 3. The basis is complete. Prove that it is saturated, or find what it lacks and resume.
    const bool is_finite = is_zero_dimensional(ring, f4.basis().leads().generators());
    const Verdict verdict =
        prove_saturated(engine, ring, f4.basis(),
                        concatenated(search.by(), is_finite ? search.low_multiples() : Polynomials{}));
    const Context::InPhase phase(engine.context, Phase::searches);
    if (!verdict.proof && enlarge(search.without_bound(f4, verdict.missing_degree, schedule.at_the_end())))
      continue;
    engine.context.report("saturated, by the proof: ", verdict.proof.value_or("a search without a bound"));
    searches.pop_front();
  }
}

}  // namespace saturation::core
