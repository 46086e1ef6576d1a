// The strategies for a basis, a colon ideal and an intersection.
#include "strategy/route.hpp"

#include "engine/products.hpp"
#include "ideals/proofs/proofs.hpp"
#include "monomials/staircase.hpp"
#include "strategy/policy.hpp"

namespace saturation::core {

Polynomials Route::basis_of(const Polynomials& generators, const std::string& title) {
  const bool needs_sugar = !ring.is_graded();  // Otherwise it is the degree.
  return races_.run<Polynomials>(
      name_ + title, {{"F4", 1, [&] { return groebner_basis(engine_, ring, generators, needs_sugar); }},
                      {"F4 without sugar", needs_sugar ? policy::unlikely : 0,
                       [&] { return groebner_basis(engine_, ring, generators); }}});
}

const Polynomials& Route::basis() {
  if (basis_) return *basis_;
  const bool is_known = plan_.starts_from_basis && ring.ordering() == plan_.work.ordering();
  Polynomials found = is_known ? adopt_basis(engine_, ring, ideal_) : basis_of(ideal_, "basis");
  // A rival may have finished it meanwhile, and may refer to it.
  return basis_ ? *basis_ : basis_.emplace(std::move(found));
}

Polynomials Route::by_any_completion(const std::string& title,
                                     const std::function<Polynomials(Completion)>& compute) {
  return races_.run<Polynomials>(
      name_ + title, {{"Hilbert-driven F4", ring.is_graded() ? 1.0 : 0.0,
                       [&] { return compute(Completion::hilbert_driven); }},
                      {"F4", plan_.rival(policy::likely), [&] { return compute(Completion::sugar); }}});
}

/// On the whole of a finite staircase, LinearizeColonIdeal finds the leads that I : J has beyond those of I.
Polynomials Route::quotient_by_linear_algebra() {
  const Basis reducers(ring, basis());
  std::optional<MonomialList> monomials;
  for (std::size_t limit = 1024; !monomials; limit *= 2) {
    engine_.context.charge(Cost::monomial, 2 * limit);
    monomials = staircase(ring, reducers.leads(), no_degree, limit, &engine_.context);
  }
  return reduce_basis(engine_, ring,
                      concatenated(LinearizeColonIdeal(engine_, ring, by_)(reducers, *monomials), basis()));
}

Strategy<Polynomials> Route::proof_of_no_change(const Polynomials& basis, const Polynomials& by,
                                                double share) {
  return {"a proof that nothing changes", ring.is_graded() ? share : 0, [&]() -> std::optional<Polynomials> {
            if (!prove_saturated(engine_, ring, Basis(ring, basis), by).proof) return std::nullopt;
            return basis;
          }};
}

// A proof keeps no cofactors, and mostly costs far less than a colon that brings nothing. But it homogenises,
// which on sparse input of high degree can cost far more.
Polynomials Route::colon_or_proof(const std::string& title, const Polynomials& basis, const Polynomials& by,
                                  Completion completion) {
  return races_.run<Polynomials>(
      name_ + title, {{"F4", 1, [&] { return core::quotient(engine_, ring, basis, by, completion); }},
                      proof_of_no_change(basis, by, policy::likely)});
}

Polynomials Route::quotient() {
  if (by_.empty()) return unit_ideal(ring);
  // On dense input, completing a saturation from its first elements costs about as much as reaching them.
  const double patience = plan_.is_dense && ring.is_graded() ? 2 : 0;
  // The graph from the generators does the work of a basis of I + J, which for a J of high degree is the
  // easier one.
  const bool is_known = basis_.has_value() || plan_.starts_from_basis;
  const bool favours_generators =
      !is_known && patience > 0 && by_.size() == 1 && 2 * degree(ring, by_) > degree(ring, ideal_);
  return races_.run<Polynomials>(
      name_ + "start of the colon",
      {{"a basis", favours_generators ? plan_.rival(policy::likely) : 1, [&] { return quotient_of_basis(); }},
       {"the generators", is_known ? 0 : (favours_generators ? 1 : plan_.rival(policy::likely)),
        [&] { return quotient_of_generators(engine_, ring, ideal_, by_, patience); }}});
}

Polynomials Route::quotient_of_basis() {
  const Polynomials& known = basis();
  const Polynomials factors = plan_.colon_factors.of(inputs_);
  const bool is_finite = is_zero_dimensional(ring, leads_of(ring, known));
  const bool is_graded = ring.is_graded();
  const auto by_generators = [&] { return core::quotient(engine_, ring, known, by_, Completion::sugar); };
  const auto by_factors = [&] {
    Polynomials result = known;
    for (std::size_t i = 0; i < factors.size(); ++i)
      result =
          colon_or_proof("factor " + std::to_string(i + 1), result, {factors[i]}, natural_completion(ring));
    return result;
  };
  const auto share = [&](bool applies, double on_sparse_input) {
    return applies ? plan_.rival(on_sparse_input) : 0;
  };
  const bool has_several = by_.size() > 1;
  const auto at_once = [&] { return quotient_at_once(engine_, ring, known, by_, natural_completion(ring)); };
  // The factors race with proofs of their own, which a proof for their product would repeat.
  return races_.run<Polynomials>(
      name_ + "colon",
      {{is_graded ? "Hilbert-driven F4" : "F4", 1, at_once},
       {"one generator after another", share(has_several || is_graded, policy::likely), by_generators},
       {"one factor after another", share(!factors.empty(), policy::likely), by_factors},
       proof_of_no_change(known, by_, share(factors.empty(), policy::likely)),
       {"LinearizeColonIdeal", share(is_finite, policy::unlikely),
        [&] { return quotient_by_linear_algebra(); }}});
}

Polynomials Route::quotient_by_module() {
  if (!ring.is_module()) return quotient();
  const Polynomials& known = basis();
  return by_any_completion("colon", [&](Completion completion) {
    return core::quotient(engine_, ring, known, by_, completion, true);
  });
}

Polynomials Route::intersection() {
  const Polynomials& first = basis();
  const Polynomials second = basis_of(by_, "second basis");
  return by_any_completion("intersection", [&](Completion completion) {
    return core::intersection(engine_, ring, first, second, completion);
  });
}

std::uint64_t Route::exponent(const Polynomials& saturated) {
  const Polynomials& start = basis();
  const auto by_colons = [&] {
    std::uint64_t power = 0;
    for (Polynomials colon = start; !span_modulo(engine_, ring, Basis(ring, colon), saturated).empty();
         ++power)
      colon = core::quotient(engine_, ring, colon, by_, Completion::sugar);
    return power;
  };
  // The products with the powers of several generators fill in, while the colons stay short.
  return races_.run<std::uint64_t>(
      name_ + "exponent from a basis",
      {{"products", 1, [&] { return annihilating_power(engine_, ring, start, saturated, by_); }},
       {"iterated colons", by_.size() > 1 ? plan_.rival(policy::likely) : 0, by_colons}});
}

}  // namespace saturation::core
