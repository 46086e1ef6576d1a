#include "api/general.hpp"

#include "api/answer.hpp"
#include "api/encoding.hpp"
#include "api/extension_point.hpp"
#include "replay/interpolation.hpp"

namespace saturation {
namespace {

/// The exponent over the polynomials in the parameters can be larger than that over their field. So colons
/// are taken until their leads over the field are those of the saturation.
BasisWithExponent with_exponent_over_functions(const general::Space& space, const Encoding& encoding,
                                               const Ideal& ideal, const Ideal& by, Options options) {
  BasisWithExponent result = answer_in_space(Operation::saturation, space, ideal, by, options);
  result.exponent = 0;
  options.method = Method::automatic;
  options.checkpoint.clear();
  for (GroebnerBasis colon = answer_in_space(Operation::basis, space, ideal, {}, options).basis;
       encoding.leads(colon) != encoding.leads(result.basis); ++result.exponent) {
    GroebnerBasis next = answer_in_space(Operation::quotient, space, {colon}, by, options).basis;
    if (encoding.leads(next) == encoding.leads(colon))
      throw Error(Error::Kind::limit,
                  "an unlucky random choice made two results disagree; call again, or use \"proof\"");
    colon = std::move(next);
  }
  return result;
}

/// Over the prime field, a finite set of points over the rational functions is not finite, so FGLM does not
/// apply.
BasisWithExponent lexicographic_over_functions(Operation operation, general::Space space,
                                               const Encoding& encoding, const Ideal& ideal, const Ideal& by,
                                               Options options) {
  if (options.radical || options.method == Method::colon) {
    throw Error(Error::Kind::invalid_input,
                "over rational functions, \"radical\" and the method \"colon\" need at most 8 parameters, a "
                "characteristic of 0 or above 8192, no \"proof\" and separable solutions; leave them out");
  }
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
  space.ring.ordering = Ordering::lexicographic(space.ring.variables);
  options.method = Method::automatic;
  options.checkpoint.clear();
  return answer_in_space(Operation::basis, space, {result.basis}, {}, options);
}

/// In a small field, a trace rarely fits a second point. Modules over an extension field, in which the result
/// would be checked, are too slow for that to pay.
bool allows_points(const Encoding& encoding, const Options& options) {
  constexpr std::uint32_t least_prime = 1U << 13;
  const std::uint32_t characteristic = encoding.ring.characteristic;
  return encoding.structure.has_functions() && encoding.structure.parameters <= most_interpolated &&
         !options.proof &&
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
  BasisWithExponent result = unpacked(std::move(found), encoding.ring.characteristic, options);
  result.basis = encoding.decoded(std::move(result.basis), !gives_ideal);
  return {std::move(result), rests_on_points};
}

bool holds_in_extension(Operation operation, const general::Space& space, const Ideal& ideal, const Ideal& by,
                        Options options, const BasisWithExponent& result) {
  if (options.progress) options.progress("checking at a point of an extension field");
  options.progress = nullptr;
  ExtensionPoint point(space, options);
  try {
    const BasisWithExponent image =
        answer_in_space(operation, point.space(), point.specialised(ideal), point.specialised(by), options);
    return image.exponent == result.exponent && point.takes(result.basis, image.basis);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::not_zero_dimensional) throw;
    return false;
  }
}

BasisWithExponent run(Operation operation, const general::Space& space, const Ideal& ideal, const Ideal& by,
                      const Options& options) {
  return with_memory_error([&] { return answer_in_space(operation, space, ideal, by, options); });
}

}  // namespace

BasisWithExponent answer_in_space(Operation operation, const general::Space& space, const Ideal& ideal,
                                  const Ideal& by, const Options& options) {
  Encoding encoding(space, {&ideal, &by});
  if (is_lexicographic(operation) && space.rank > 0)
    throw Error(Error::Kind::invalid_input, "FGLM takes ideals only; use sat_f4 or quotient_f4");
  // FGLM at points is hard to beat for one parameter. For more, dense interpolation can need far too many.
  const bool takes_fglm =
      options.radical || options.method == Method::colon || encoding.structure.parameters == 1;
  encoding.structure.allows_points = allows_points(encoding, options);
  if (encoding.structure.allows_points && (takes_fglm || !is_lexicographic(operation))) {
    try {
      auto [result, rests_on_points] = by_encoding(operation, encoding, ideal, by, options);
      if (!rests_on_points || holds_in_extension(operation, space, ideal, by, options, result))
        return std::move(result);
    } catch (const Error& error) {
      // The field may have no lucky point.
      if (error.kind() != Error::Kind::limit) throw;
    }
  }
  encoding.structure.allows_points = false;
  if (encoding.structure.has_functions() && is_lexicographic(operation))
    return lexicographic_over_functions(operation, space, encoding, ideal, by, options);
  if (encoding.structure.has_functions() && operation == Operation::saturation_with_exponent)
    return with_exponent_over_functions(space, encoding, ideal, by, options);
  return by_encoding(operation, encoding, ideal, by, options).first;
}

namespace general {

GroebnerBasis std_f4(const Space& space, const Ideal& ideal, const Options& options) {
  return run(Operation::basis, space, ideal, {}, options).basis;
}

GroebnerBasis sat_f4(const Space& space, const Ideal& ideal, const Ideal& by, const Options& options) {
  return run(Operation::saturation, space, ideal, by, options).basis;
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
  return with_memory_error([&] {
    const Encoding checked(space, {&ideal});
    Polynomial product{
        std::vector<std::uint32_t>(space.ring.variables + space.parameters + (space.rank > 0 ? 1 : 0)),
        {},
        {}};
    for (const std::size_t variable : variables) {
      if (variable >= space.ring.variables)
        throw Error(Error::Kind::invalid_input,
                    "the ring lacks a variable that is to be eliminated; number them from 0");
      product.exponents[variable] = 1;
    }
    if (space.ring.characteristic == 0) {
      product.integers = {1};
    } else {
      product.residues = {1};
    }
    return answer_in_space(Operation::elimination, space, ideal, {{product}}, options).basis;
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

}  // namespace general
}  // namespace saturation
