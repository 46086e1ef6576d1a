#include "saturation/saturation.hpp"

#include "api/answer.hpp"
#include "api/general.hpp"
#include "saturation/general.hpp"

namespace saturation {

using core::Operation;
namespace {

BasisWithExponent run(Operation operation, const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                      const Options& options) {
  if (!core::is_global(ring.ordering, ring.variables))
    return core::with_memory_error([&] { return answer_in_space(operation, {ring}, ideal, by, options); });
  return core::with_memory_error(
      [&] { return unpacked(answer(operation, ring, ideal, by, options), ring, options); });
}

}  // namespace

GroebnerBasis std_f4(const PolynomialRing& ring, const Ideal& ideal, const Options& options) {
  return run(Operation::basis, ring, ideal, {}, options).basis;
}

GroebnerBasis sat_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                     const Options& options) {
  return run(Operation::saturation, ring, ideal, by, options).basis;
}

GroebnerBasis sat_product_f4(const PolynomialRing& ring, const Ideal& ideal,
                             const std::vector<Ideal>& factors, const Options& options) {
  return general::sat_product_f4({ring}, ideal, factors, options);
}

BasisWithExponent sat_f4_with_exp(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                                  const Options& options) {
  return run(Operation::saturation_with_exponent, ring, ideal, by, options);
}

GroebnerBasis quotient_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                          const Options& options) {
  return run(Operation::quotient, ring, ideal, by, options).basis;
}

GroebnerBasis eliminate_f4(const PolynomialRing& ring, const Ideal& ideal,
                           const std::vector<std::size_t>& variables, const Options& options) {
  return general::eliminate_f4({.ring = ring}, ideal, variables, options);
}

GroebnerBasis intersect_f4(const PolynomialRing& ring, const Ideal& first, const Ideal& second,
                           const Options& options) {
  return run(Operation::intersection, ring, first, second, options).basis;
}

GroebnerBasis colon_fglm(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                         const Options& options) {
  return run(Operation::lexicographic_colon, ring, ideal, by, options).basis;
}

GroebnerBasis sat_fglm(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                       const Options& options) {
  return run(Operation::lexicographic_saturation, ring, ideal, by, options).basis;
}

}  // namespace saturation
