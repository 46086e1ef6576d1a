#include "api/general.hpp"

#include <numeric>

#include "api/answer.hpp"
#include "api/conversion.hpp"
#include "api/encoding.hpp"
#include "api/extension_point.hpp"
#include "api/local.hpp"
#include "exact/factors.hpp"
#include "steps/step.hpp"

namespace saturation::core {
namespace {

/// The exponent over the polynomials in the parameters can be larger than that over their field. So colons
/// are taken until their leads over the field are those of the saturation.
BasisWithExponent with_exponent_over_functions(const general::Space& space, const Encoding& encoding,
                                               const Ideal& ideal, const Ideal& by, Options options) {
  BasisWithExponent result = answer_in_space(Operation::saturation, space, ideal, by, options);
  options.method = Method::automatic;
  options.checkpoint.clear();
  result.exponent = count_colons(
      answer_in_space(Operation::basis, space, ideal, {}, options).basis, result.basis,
      [&](const Ideal& colon) {
        return answer_in_space(Operation::quotient, space, colon, by, options).basis;
      },
      [&](const GroebnerBasis& basis) { return encoding.leads(basis); });
  return result;
}

/// By Seidenberg's lemma, the radical is the ideal with the squarefree parts of its polynomials in each
/// single variable, if those are separable.
Ideal with_squarefree_parts(const general::Space& space, const GroebnerBasis& basis, const Options& options) {
  const std::uint32_t characteristic = space.ring.characteristic;
  const Ring ring(32, Weights(space.ring.variables + space.parameters, 1));
  Context context(options);
  Ideal result{basis};
  for (std::size_t variable = 0; variable < space.ring.variables; ++variable) {
    std::vector<std::size_t> others(space.ring.variables);
    std::iota(others.begin(), others.end(), 0);
    std::erase(others, variable);
    const Ideal eliminant{general::eliminate_f4(space, result, others, options)};
    const std::vector<Factor> factors =
        factorise(ring, characteristic, packed(context, ring, characteristic, eliminant).front(), true);
    for (const Factor& factor : factors) {
      bool is_separable = characteristic == 0;
      for (std::size_t i = 0; i < factor.base.size() && !is_separable; ++i)
        is_separable = ring.exponent(factor.base.support[i], variable) % characteristic != 0;
      if (!is_separable) {
        throw Error(Error::Kind::invalid_input,
                    "the solutions are inseparable over the rational functions; leave \"radical\" out");
      }
    }
    result.generators.push_back(unpacked(ring, characteristic, radical_part(ring, characteristic, factors)));
  }
  return result;
}

/// Over the prime field, a finite set of points over the rational functions is not finite, so FGLM does not
/// apply.
BasisWithExponent lexicographic_over_functions(Operation operation, general::Space space,
                                               const Encoding& encoding, const Ideal& ideal, const Ideal& by,
                                               Options options) {
  const bool is_radical = std::exchange(options.radical, false);
  const bool is_by_colon = options.method == Method::colon;
  if (is_by_colon) options.method = Method::automatic;
  space.ring.ordering = Ordering::degree_reverse_lexicographic(space.ring.variables);
  BasisWithExponent result = answer_in_space(
      operation == Operation::lexicographic_colon ? Operation::quotient : Operation::saturation, space, ideal,
      by, options);
  std::size_t powers = 0;
  for (const std::vector<std::uint32_t>& lead : encoding.leads(result.basis)) {
    const std::size_t variables = lead.size() - std::ranges::count(lead, 0);
    if (variables == 0) return result;
    powers += variables == 1 ? 1 : 0;
  }
  if (powers < space.ring.variables) throw not_zero_dimensional(operation);
  if (is_by_colon) {
    throw Error(
        Error::Kind::invalid_input,
        "over rational functions, the method \"colon\" needs at most 8 parameters, no \"proof\", and a "
        "characteristic of 0, or one far above the degrees in the parameters and above 8192; use \"auto\"");
  }
  options.method = Method::automatic;
  options.checkpoint.clear();
  const Ideal generators =
      is_radical ? with_squarefree_parts(space, result.basis, options) : Ideal{result.basis};
  space.ring.ordering = Ordering::lexicographic(space.ring.variables);
  return answer_in_space(Operation::basis, space, generators, {}, options);
}

/// In a small field, a trace rarely fits a second point. Modules over an extension field, in which the result
/// would be checked, are too slow for that to pay.
bool allows_points(const Encoding& encoding, const Options& options) {
  constexpr std::uint32_t least_prime = 1U << 13;
  const std::uint32_t characteristic = encoding.ring.characteristic;
  return encoding.structure.has_functions() &&
         encoding.structure.parameters <= task::Interpolation::most_parameters && !options.proof &&
         (characteristic == 0 || (characteristic > least_prime && encoding.structure.rank == 1));
}

/// The result, and whether it is yet to be checked.
std::pair<BasisWithExponent, bool> by_encoding(Operation operation, const Encoding& encoding,
                                               const Ideal& ideal, const Ideal& by, const Options& options) {
  if (operation == Operation::quotient && encoding.has_vectors(by)) operation = Operation::quotient_by_module;
  const bool gives_ideal = operation == Operation::quotient_by_module;
  Answer found = answer(operation, encoding.ring, encoding.encoded(ideal, true),
                        encoding.encoded(by, gives_ideal || operation == Operation::intersection), options,
                        encoding.structure);
  const bool rests_on_points = found.rests_on_points;
  BasisWithExponent result = unpacked(std::move(found), encoding.ring, options);
  result.basis = encoding.decoded(std::move(result.basis), !gives_ideal);
  return {std::move(result), rests_on_points};
}

bool holds_in_extension(Operation operation, const general::Space& space, const Ideal& ideal, const Ideal& by,
                        Options options, const std::vector<Index>& groups, const BasisWithExponent& result) {
  if (options.progress) options.progress("checking at a point of an extension field");
  options.progress = nullptr;
  ExtensionPoint point(space, options, bits_of_unlucky_degree(space, ideal, by, result.basis));
  try {
    const BasisWithExponent image = answer_in_space(operation, point.space(), point.specialised(ideal),
                                                    point.specialised(by), options, groups);
    return image.exponent == result.exponent && point.takes(result.basis, image.basis);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::not_zero_dimensional) throw;
    return false;
  }
}

}  // namespace

BasisWithExponent answer_in_space(Operation operation, const general::Space& space, const Ideal& ideal,
                                  const Ideal& by, const Options& options, const std::vector<Index>& groups,
                                  Referee* referee) {
  if (!is_global(space.ring.ordering, space.ring.variables))
    return answer_locally(operation, space, ideal, by, options, groups);
  Encoding encoding(space, {&ideal, &by});
  encoding.structure.groups = groups;
  encoding.structure.referee = referee;
  if (is_lexicographic(operation) && space.rank > 0)
    throw Error(Error::Kind::invalid_input, "FGLM takes ideals only; use sat_f4 or quotient_f4");
  // FGLM at points is hard to beat for one parameter. For more, dense interpolation can need far too many.
  const bool takes_fglm =
      options.radical || options.method == Method::colon || encoding.structure.parameters == 1;
  encoding.structure.allows_points = allows_points(encoding, options);
  if (encoding.structure.allows_points && (takes_fglm || !is_lexicographic(operation))) {
    try {
      auto [result, rests_on_points] = by_encoding(operation, encoding, ideal, by, options);
      if (!rests_on_points || holds_in_extension(operation, space, ideal, by, options, groups, result))
        return std::move(result);
    } catch (const Error& error) {
      // The field may have no lucky point, and a prime field's points cannot tell t from t^p.
      const bool is_in_doubt =
          error.kind() == Error::Kind::not_zero_dimensional && space.ring.characteristic != 0;
      if (error.kind() != Error::Kind::limit && !is_in_doubt) throw;
    }
  }
  encoding.structure.allows_points = false;
  if (encoding.structure.has_functions() && is_lexicographic(operation))
    return lexicographic_over_functions(operation, space, encoding, ideal, by, options);
  if (encoding.structure.has_functions() && operation == Operation::saturation_with_exponent)
    return with_exponent_over_functions(space, encoding, ideal, by, options);
  return by_encoding(operation, encoding, ideal, by, options).first;
}

std::pair<Ideal, std::vector<Index>> in_groups(const general::Space& space,
                                               const std::vector<Ideal>& factors) {
  Ideal all;
  std::vector<Index> groups;
  for (const Ideal& factor : factors) {
    std::ranges::copy(factor.generators, std::back_inserter(all.generators));
    groups.push_back(factor.generators.size());
  }
  if (factors.empty()) all.generators.push_back(product_of_variables(space, {}));
  return {std::move(all), std::move(groups)};
}

saturation::Polynomial product_of_variables(const general::Space& space,
                                            const std::vector<std::size_t>& variables) {
  saturation::Polynomial product{std::vector<std::uint32_t>(space.term_width()), {}, {}};
  for (const std::size_t variable : variables) {
    if (variable >= space.ring.variables)
      throw Error(Error::Kind::invalid_input,
                  "the ring lacks a variable that is to be eliminated; number them from 0");
    product.exponents[variable] = 1;
  }
  append_coefficient(space.ring, product, 1);
  return product;
}

}  // namespace saturation::core

namespace saturation::general {

using core::Operation;

namespace {

BasisWithExponent run(Operation operation, const Space& space, const Ideal& ideal, const Ideal& by,
                      const Options& options) {
  return core::with_memory_error([&] { return answer_in_space(operation, space, ideal, by, options); });
}

}  // namespace

GroebnerBasis std_f4(const Space& space, const Ideal& ideal, const Options& options) {
  return run(Operation::basis, space, ideal, {}, options).basis;
}

GroebnerBasis sat_f4(const Space& space, const Ideal& ideal, const Ideal& by, const Options& options) {
  return run(Operation::saturation, space, ideal, by, options).basis;
}

GroebnerBasis sat_product_f4(const Space& space, const Ideal& ideal, const std::vector<Ideal>& factors,
                             const Options& options) {
  return core::with_memory_error([&] {
    const core::Encoding checked(core::with_degree_ordering(space), {&ideal});
    if (core::proves_in_turn(space.ring, options) && factors.size() > 1) {
      Options each = options;
      each.checkpoint.clear();
      Ideal result = ideal;
      for (const Ideal& factor : factors) result = {sat_f4(space, result, factor, each)};
      return result.generators;
    }
    const auto [by, groups] = core::in_groups(space, factors);
    return answer_in_space(Operation::saturation, space, ideal, by, options, groups).basis;
  });
}

BasisWithExponent sat_f4_with_exp(const Space& space, const Ideal& ideal, const Ideal& by,
                                  const Options& options) {
  return run(Operation::saturation_with_exponent, space, ideal, by, options);
}

GroebnerBasis quotient_f4(const Space& space, const Ideal& ideal, const Ideal& by, const Options& options) {
  return run(Operation::quotient, space, ideal, by, options).basis;
}

GroebnerBasis eliminate_f4(const Space& space, const Ideal& ideal, const std::vector<std::size_t>& variables,
                           const Options& options) {
  return core::with_memory_error([&] {
    const core::Encoding checked(core::with_degree_ordering(space), {&ideal});
    return answer_in_space(Operation::elimination, space, ideal,
                           {{core::product_of_variables(space, variables)}}, options)
        .basis;
  });
}

GroebnerBasis intersect_f4(const Space& space, const Ideal& first, const Ideal& second,
                           const Options& options) {
  return run(Operation::intersection, space, first, second, options).basis;
}

GroebnerBasis colon_fglm(const Space& space, const Ideal& ideal, const Ideal& by, const Options& options) {
  return run(Operation::lexicographic_colon, space, ideal, by, options).basis;
}

GroebnerBasis sat_fglm(const Space& space, const Ideal& ideal, const Ideal& by, const Options& options) {
  return run(Operation::lexicographic_saturation, space, ideal, by, options).basis;
}

}  // namespace saturation::general
