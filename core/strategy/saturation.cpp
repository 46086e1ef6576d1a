#include "strategy/saturation.hpp"

#include "call/budget.hpp"
#include "ideals/proofs/proofs.hpp"
#include "ideals/residual/fibres.hpp"
#include "ideals/saturate/bayer.hpp"
#include "ideals/saturate/monomial_ideals.hpp"
#include "strategy/change_of_order.hpp"
#include "strategy/policy.hpp"

namespace saturation::core {

namespace {

/// Ideals whose product has the same radical: the factors of a principal ideal, or else itself.
std::vector<Divisor> parts_of(const Divisor& divisor) {
  if (!divisor.is_principal()) return {divisor};
  std::vector<Divisor> parts;
  for (const Polynomial& factor : divisor.factors.front()) parts.push_back({{factor}, {{factor}}});
  return parts;
}

/// Takes the last ideal off the list. If it is principal, so many of the principal ones before it join it, as
/// their product.
Divisor take_last(std::vector<Divisor>& parts, std::size_t most) {
  Divisor taken = std::move(parts.back());
  for (parts.pop_back(); taken.is_principal() && taken.factors.front().size() < most && !parts.empty() &&
                         parts.back().is_principal();
       parts.pop_back())
    taken = {{}, {concatenated(std::move(taken.factors.front()), parts.back().factors.front())}};
  return taken;
}

/// The ideals of the plan's product. All principal ones together come first.
std::vector<Divisor> divisors_of(const Plan& plan, const Polynomials& inputs) {
  std::vector<Index> groups = plan.question.structure.groups;
  if (groups.empty()) groups = {static_cast<Index>(plan.factors.size())};
  const Polynomials parts = plan.radical_parts.of(inputs);
  std::vector<Divisor> divisors{{{}, {{}}}};
  for (std::size_t next = 0; const Index size : groups) {
    Divisor divisor;
    for (; divisor.factors.size() < size; ++next) {
      divisor.generators.push_back(parts[next]);
      divisor.factors.push_back(plan.factors[next].of(inputs));
    }
    if (!divisor.is_principal()) {
      divisors.push_back(std::move(divisor));
      continue;
    }
    Polynomials& factors = divisors.front().factors.front();
    factors = concatenated(std::move(factors), divisor.factors.front());
    if (groups.size() == 1) divisors.front().generators = divisor.generators;
  }
  return divisors;
}

}  // namespace

Polynomials Route::saturation(const ThriftySchedule::Shortcut& shortcut) {
  const Question& question = plan_.question;
  const auto is_input_term = [](const Polynomial& polynomial) {
    return !polynomial.has_lead() && is_term(polynomial);
  };
  if (by_.empty()) return unit_ideal(ring);
  if (question.method == Method::automatic && question.structure.groups.empty() && !ring.is_module() &&
      std::ranges::all_of(ideal_, is_input_term))
    return saturate_monomial_ideal(engine_.context, ring, ideal_, by_);
  return Saturation(*this, shortcut).by(divisors_of(plan_, inputs_));
}

Saturation::Saturation(Route& route, ThriftySchedule::Shortcut shortcut)
    : route_(route),
      engine_(route.engine_),
      ring_(route.ring),
      plan_(route.plan_),
      method_(plan_.question.method == Method::colon ? Method::automatic : plan_.question.method),
      shortcut_(std::move(shortcut)) {}

template <class Test>
std::optional<std::invoke_result_t<Test>> Saturation::probe(const Test& test, double more) {
  const Context::Silence silence(engine_.context);
  double terms = 0;
  for (const Polynomial& generator : route_.ideal_) terms += static_cast<double>(generator.places());
  return within_budget(engine_.context.meter(),
                       policy::negligible + policy::probe_for_each_term * terms + more, test);
}

Polynomials Saturation::by(const std::vector<Divisor>& given) {
  std::vector<Divisor> divisors = given;
  std::erase_if(divisors, [](const Divisor& divisor) { return parts_of(divisor).empty(); });
  if (divisors.empty()) return route_.basis();
  std::vector<Divisor> parts;
  for (const Divisor& divisor : divisors) std::ranges::move(parts_of(divisor), std::back_inserter(parts));

  const bool is_free = method_ == Method::automatic && ring_.is_graded();
  const Polynomials& factors = divisors.front().factors.front();
  const std::optional<WithInverses> inverses =
      is_free && divisors.front().is_principal() ? fractions(factors) : std::nullopt;
  const bool sieves = is_free && parts.size() >= policy::least_sieved;
  if (!inverses && !sieves) return in_turn(divisors);
  const bool favours_inverses = inverses && inverses->inverted.size() <= policy::most_inverses &&
                                policy::fall_by_inverses * inverses->degree <= inverses->former_degree;
  // Every denominator removes something, which leaves a sieve nothing to settle.
  const bool favours_sieve = sieves && !favours_inverses &&
                             (!inverses || inverses->inverted.size() + policy::least_sieved <= parts.size());
  const auto share = [&](bool is_favourite) { return is_favourite ? 1 : plan_.rival(policy::likely); };
  return route_.races_.run<Polynomials>(
      route_.name_ + "product",
      {{"the inverses of its factors", inverses ? share(favours_inverses) : 0,
        [&] {
          return continued(by_inverses(*inverses, factors), {divisors.begin() + 1, divisors.end()},
                           "after the inverses");
        }},
       {"a sieve", sieves ? share(favours_sieve) : 0, [&] { return by_sieve(parts); }},
       {"its ideals in turn", share(!favours_inverses && !favours_sieve),
        [&] { return in_turn(divisors); }}});
}

Polynomials Saturation::continued(const Polynomials& basis, const std::vector<Divisor>& divisors,
                                  const std::string& name) {
  Route next(engine_, route_.races_, plan_, ring_, route_.inputs_, route_.name_ + name + ", ");
  next.start_from(basis);
  return Saturation(next, {}).by(divisors);
}

Polynomials Saturation::in_turn(const std::vector<Divisor>& divisors) {
  Polynomials result = by_one(divisors.front());
  for (std::size_t i = 1; i < divisors.size(); ++i)
    result = continued(result, {divisors[i]}, "ideal " + std::to_string(i + 1));
  return result;
}

// Most inequations remove nothing. A basis that is saturated by one stays so when it is saturated by another.
Polynomials Saturation::by_sieve(std::vector<Divisor> open) {
  Polynomials basis = route_.basis();
  double allowance = 0;  // What a proof for one ideal has taken.
  std::size_t at_once = 1;
  for (bool is_sieved = false; !open.empty();) {
    const double start = engine_.context.work();
    const bool is_saturated =
        prove_saturated(engine_, ring_, {ring_, basis}, open.back().generators).proof.has_value();
    allowance = std::max(allowance, engine_.context.work() - start);
    const std::string name = "factor " + std::to_string(open.size());
    const Divisor next = take_last(open, is_saturated ? 1 : at_once);
    if (!is_saturated) basis = continued(basis, {next}, name);
    if ((is_sieved && is_saturated) || open.size() < policy::least_sieved / 2) continue;
    std::vector<Polynomials> ideals;
    ideals.reserve(open.size());
    for (const Divisor& divisor : open) ideals.push_back(divisor.generators);
    const std::vector<bool> is_proved =
        within_budget(engine_.context.meter(),
                      allowance * static_cast<double>(open.size()) + policy::negligible,
                      [&] { return prove_each_saturated(engine_, ring_, basis, ideals); })
            .value_or(std::vector<bool>(open.size()));
    std::vector<Divisor> left;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (!is_proved[i]) left.push_back(std::move(open[i]));
    }
    engine_.context.report("the sieve leaves ", left.size(), " of ", open.size(), " factors");
    // Where a sieve settles nothing, many factors seem to matter, and those cost less together.
    at_once = left.size() < open.size() ? 1 : std::min(4 * at_once, policy::least_sieved - 1);
    open = std::move(left);
    is_sieved = true;
  }
  return basis;
}

std::optional<WithInverses> Saturation::fractions(const Polynomials& factors) {
  const Polynomials& ideal = route_.ideal_;
  if (factors.size() < policy::least_denominators || factors.size() > policy::most_denominators ||
      !lack_leads(ideal) || ring_.is_module() || ring_.is_extended() ||
      degree(ring_, ideal) < policy::least_cleared_degree)
    return std::nullopt;
  // A generator has hardly more denominators than its degree, and each pair of those is tested.
  const double most =
      std::min<double>(static_cast<double>(factors.size()), static_cast<double>(degree(ring_, ideal)));
  std::optional<WithInverses> found = probe(
      [&] {
        return with_inverses(engine_, ring_, ideal, factors,
                             guess_denominators(engine_, ring_, ideal, factors));
      },
      policy::probe_for_each_pair * most * most);
  if (!found || found->inverted.empty()) return std::nullopt;
  engine_.context.report("the inverses of ", found->inverted.size(), " factors lower the degree from ",
                         found->former_degree, " to ", found->degree);
  return found;
}

Polynomials Saturation::by_inverses(const WithInverses& problem, const Polynomials& factors) {
  const Ring& source = problem.ring;
  std::vector<Word> inverses = source.one();
  for (std::size_t variable = ring_.variables(); variable < source.variables(); ++variable)
    source.set(inverses.data(), variable, 1);
  Ordering ordering = ring_.ordering();
  std::ranges::copy(source.ordering().forms, std::back_inserter(ordering.forms));
  const Ring target = eliminating(source.reordered(std::move(ordering), source.weights()), inverses);
  const Polynomials basis = groebner_basis(engine_, source, problem.generators);
  const Polynomials result =
      transfer(target, ring_, change_order(engine_, route_.races_, plan_, source, basis, target, inverses));
  Divisor rest{{}, {{}}};
  for (Index i = 0; i < factors.size(); ++i) {
    if (std::ranges::count(problem.inverted, i) == 0) rest.factors.front().push_back(factors[i]);
  }
  return continued(result, {rest}, "other factors");
}

Polynomials Saturation::by_f4sat(const Divisor& divisor, bool is_linear) {
  Searches searches;
  for (const Divisor& part : parts_of(divisor)) {
    std::unique_ptr<DirectSearch> own;
    if (is_linear) {
      own = std::make_unique<LinearSearch>(engine_, ring_, part.generators, policy::top_forms);
    } else {
      own = std::make_unique<RabinowitschSearch>(engine_, ring_, part.generators, policy::top_forms);
    }
    if (plan_.is_dense && !ring_.is_module() && !ring_.is_extended()) {
      searches.push_back(
          std::make_unique<ResidualSearch>(engine_, ring_, route_.ideal_, std::move(own), policy::residual));
    } else {
      searches.push_back(std::move(own));
    }
  }
  ThriftySchedule schedule(engine_.context, ring_, shortcut_);
  return f4sat(engine_, ring_, route_.ideal_, std::move(searches), schedule);
}

Polynomials Saturation::by_each_generator(const Divisor& divisor,
                                          const std::function<Polynomials(const Polynomials&)>& saturate) {
  if (divisor.is_principal()) return saturate(divisor.factors.front());
  return intersect_saturations(
      engine_, ring_, route_.ideal_, [&]() -> const Polynomials& { return route_.basis(); },
      divisor.generators, [&](std::size_t i) { return saturate(divisor.factors[i]); });
}

Polynomials Saturation::by_iterated_colons(const Divisor& divisor) {
  Polynomials result = route_.basis();
  std::size_t count = 0;
  for (const Divisor& part : parts_of(divisor)) {
    for (MonomialList last = ring_.list(1);
         std::exchange(last, leads_of(ring_, result)) != leads_of(ring_, result);)
      result = route_.colon_or_proof("colon " + std::to_string(++count), result, part.generators,
                                     Completion::sugar);
  }
  return result;
}

// Homogenising sparse polynomials adds large components at infinity. On dense input, Bayer's method pays for
// a whole basis for each factor, and F4SAT for a round of searches for each power that is needed.
bool Saturation::favours_bayer(const Divisor& divisor) {
  if (method_ != Method::automatic || !ring_.is_graded()) return false;
  if (plan_.grading || !plan_.is_dense) return plan_.grading.has_value();
  if (parts_of(divisor).size() > 1) return true;
  Degree highest = 0;
  for (const Polynomials& factors : divisor.factors) highest = std::max(highest, degree(ring_, factors));
  // A factor of low degree tends to need a high power.
  const bool is_low = 2 * highest <= degree(ring_, route_.ideal_);
  if (divisor.is_principal() || ring_.is_module() || ring_.is_extended()) return is_low;
  // Minors give the colon by a complete intersection. Any other ideal leaves F4SAT its slowest search.
  const Engine::Aside aside(engine_);
  if (probe([&] { return has_excess(engine_, ring_, divisor.generators); }) == true) return true;
  return is_low && probe([&] {
                     return has_general_cofactors(engine_, ring_, route_.ideal_, divisor.generators);
                   }) != true;
}

Polynomials Saturation::by_one(const Divisor& divisor) {
  const Polynomials& ideal = route_.ideal_;
  const bool is_graded = ring_.is_graded();
  const auto bayer = [&] {
    return by_each_generator(divisor, [&](const Polynomials& factors) {
      // On sparse input, most variables need no basis at all once the first have had their turn.
      const bool side_by_side =
          factors.size() > 1 && (plan_.is_dense || variables_among(ring_, factors).size() < factors.size());
      return saturate_by_bayer(engine_, ring_, ideal, factors, plan_.grading, side_by_side);
    });
  };
  const auto elimination = [&] {
    return by_each_generator(divisor, [&](const Polynomials& factors) {
      return saturate_by_elimination(engine_, ring_, {ideal, false}, factors, !is_graded || !plan_.is_dense);
    });
  };
  const auto whole = [&] {
    return saturate_by_elimination(engine_, ring_, {ideal, false}, divisor.generators, true);
  };
  const bool is_product = parts_of(divisor).size() > 1;
  const bool by_bayer = favours_bayer(divisor);
  // With several generators F4SAT has the linear search alone, which pays on dense input only.
  const bool by_trick = !is_graded || (!divisor.is_principal() && !plan_.is_dense && !by_bayer);
  // Among F4SAT's searches, Rabinowitsch's gains on dense input, and on sparse input repeats its rival's
  // work. For a product it would be repeated for each factor, while the normal forms of a linear search are
  // kept.
  const bool is_linear = !divisor.is_principal() || !plan_.is_dense || is_product;
  const auto named = [&](Method one) { return method_ == one ? 1.0 : 0.0; };
  const auto share = [&](bool applies, bool is_favourite, double otherwise) {
    return !applies || method_ != Method::automatic ? 0 : (is_favourite ? 1 : plan_.rival(otherwise));
  };
  return route_.races_.run<Polynomials>(
      route_.name_ + "saturation",
      {{"F4SAT",
        named(Method::f4sat) + share(is_graded && is_linear, !by_bayer && !by_trick,
                                     plan_.grading ? policy::unlikely : policy::likely),
        [&] { return by_f4sat(divisor, true); }},
       {"F4SAT with Rabinowitsch's search", share(is_graded && !is_linear, !by_bayer, policy::unlikely),
        [&] { return by_f4sat(divisor, false); }},
       {"Bayer's method", named(Method::bayer) + share(is_graded, by_bayer, policy::unlikely), bayer},
       {"Rabinowitsch's trick",
        named(Method::elimination) + share(true, by_trick, plan_.grading ? policy::unlikely : policy::even),
        elimination},
       {"Rabinowitsch's trick on the product",
        share(is_product && !divisor.generators.empty(), false, policy::unlikely), whole},
       {"iterated colons",
        share(true, false, is_graded && divisor.is_principal() ? policy::unlikely : policy::likely),
        [&] { return by_iterated_colons(divisor); }}});
}

}  // namespace saturation::core
