// The strategies for a saturation.
#include "saturate/bayer.hpp"
#include "saturate/monomial_ideals.hpp"
#include "saturate/products.hpp"
#include "strategy/route.hpp"
#include "strategy/shares.hpp"

namespace saturation {

std::vector<Rows> Route::ideals_of_product() const {
  if (by_.size() > 1) return {radical_parts()};
  std::vector<Rows> ideals;
  for (const Row& factor : plan_.factors.front().of(inputs_)) ideals.push_back({factor});
  return ideals;
}

Rows Route::by_f4sat(bool is_linear, const ThriftySchedule::Shortcut& shortcut) {
  Searches searches;
  const Rows dense_generators = plan_.is_dense ? ideal_ : Rows{};
  for (const Rows& by : ideals_of_product()) {
    if (is_linear) {
      searches.emplace_back(engine_, ring, dense_generators,
                            std::make_unique<LinearSearch>(engine_, ring, by));
    } else {
      searches.emplace_back(engine_, ring, dense_generators,
                            std::make_unique<RabinowitschSearch>(engine_, ring, by));
    }
  }
  ThriftySchedule schedule(engine_.context, ring, shortcut);
  return f4sat(engine_, ring, ideal_, std::move(searches), schedule);
}

Rows Route::by_each_generator(const std::function<Rows(std::size_t)>& saturate) {
  if (by_.size() == 1) return saturate(0);
  return intersect_saturations(
      engine_, ring, ideal_, [&]() -> const Rows& { return basis(); }, radical_parts(), saturate);
}

Rows Route::by_iterated_colons() {
  Rows result = basis();
  std::size_t count = 0;
  for (const Rows& by : ideals_of_product()) {
    for (MonomialList last = ring.list(1);
         std::exchange(last, leads_of(ring, result)) != leads_of(ring, result);)
      result = colon_or_proof("colon " + std::to_string(++count), result, by, Completion::sugar);
  }
  return result;
}

Rows Route::saturation(const ThriftySchedule::Shortcut& shortcut) {
  const Method method = plan_.question.method == Method::colon ? Method::automatic : plan_.question.method;
  const auto is_input_term = [](const Row& row) { return !row.has_lead() && is_term(row); };
  if (by_.empty()) return unit_rows(ring);
  if (method == Method::automatic && !ring.is_module() && std::ranges::all_of(ideal_, is_input_term))
    return saturate_monomial_ideal(engine_.context, ring, ideal_, by_);

  const bool is_graded = ring.is_graded();
  const auto factors = [&](std::size_t i) { return plan_.factors[i].of(inputs_); };
  const auto bayer = [&] {
    return by_each_generator(
        [&](std::size_t i) { return saturate_by_bayer(engine_, ring, ideal_, factors(i), plan_.grading); });
  };
  const auto elimination = [&] {
    return by_each_generator([&](std::size_t i) {
      return saturate_by_elimination(engine_, ring, {ideal_, false}, factors(i),
                                     !is_graded || !plan_.is_dense);
    });
  };
  const auto whole = [&] {
    return saturate_by_elimination(engine_, ring, {ideal_, false}, radical_parts(), true);
  };
  const bool is_product = by_.size() == 1 && factors(0).size() > 1;
  // With several generators F4SAT has the linear search alone, which pays on dense input only.
  const bool favours_trick = !is_graded || (by_.size() > 1 && !plan_.is_dense && !plan_.favours_bayer);
  // Among F4SAT's searches, Rabinowitsch's gains on dense input, and on sparse input repeats its rival's
  // work.
  const bool is_linear = by_.size() > 1 || !plan_.is_dense;
  const auto named = [&](Method one) { return method == one ? 1.0 : 0.0; };
  const auto share = [&](bool applies, bool is_favourite, double otherwise) {
    return !applies || method != Method::automatic ? 0 : (is_favourite ? 1 : plan_.rival(otherwise));
  };
  return races_.run<Rows>(
      name_ + "saturation",
      {{"F4SAT",
        named(Method::f4sat) + share(is_graded && is_linear, !plan_.favours_bayer && !favours_trick,
                                     plan_.grading ? shares::unlikely : shares::likely),
        [&] { return by_f4sat(true, shortcut); }},
       {"F4SAT with Rabinowitsch's search",
        share(is_graded && !is_linear, !plan_.favours_bayer, shares::unlikely),
        [&] { return by_f4sat(false, shortcut); }},
       {"Bayer's method", named(Method::bayer) + share(is_graded, plan_.favours_bayer, shares::unlikely),
        bayer},
       {"Rabinowitsch's trick",
        named(Method::elimination) +
            share(true, favours_trick, plan_.grading ? shares::unlikely : shares::even),
        elimination},
       {"Rabinowitsch's trick on the product", share(is_product, false, shares::unlikely), whole},
       {"iterated colons",
        share(true, false, is_graded && by_.size() == 1 ? shares::unlikely : shares::likely),
        [&] { return by_iterated_colons(); }}});
}

std::uint64_t Route::exponent(const Rows& saturated) {
  const Rows& start = basis();
  const auto by_colons = [&] {
    std::uint64_t power = 0;
    for (Rows colon = start;
         !span_modulo(engine_, ring, Reducers(ring, engine_.kernels, colon), saturated).empty(); ++power)
      colon = saturation::quotient(engine_, ring, colon, by_, Completion::sugar);
    return power;
  };
  // The products with the powers of several generators fill in, while the colons stay short.
  return races_.run<std::uint64_t>(
      name_ + "exponent from a basis",
      {{"products", 1, [&] { return annihilating_power(engine_, ring, start, saturated, by_); }},
       {"iterated colons", by_.size() > 1 ? plan_.rival(shares::likely) : 0, by_colons}});
}

}  // namespace saturation
