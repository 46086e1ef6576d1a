#include "saturation/saturation.hpp"

#include "api/answer.hpp"
#include "api/conversion.hpp"

namespace saturation {
namespace {

BasisWithExponent run(Operation operation, const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                      const Options& options) {
  try {
    Answer found = answer(operation, ring, ideal, by, options);
    BasisWithExponent result{{}, found.exponent};
    for (const Row& row : found.rows)
      result.basis.push_back(unpacked(found.ring, ring.characteristic, from_row(found.ring, row)));
    for (ExactPolynomial& polynomial : found.polynomials)
      result.basis.push_back(unpacked(found.ring, ring.characteristic, std::move(polynomial)));
    return result;
  } catch (const std::bad_alloc&) {
    throw Error(Error::Kind::out_of_memory, out_of_memory_message);
  }
}

}  // namespace

GroebnerBasis std_f4(const PolynomialRing& ring, const Ideal& ideal, const Options& options) {
  return run(Operation::basis, ring, ideal, {}, options).basis;
}

GroebnerBasis sat_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                     const Options& options) {
  return run(Operation::saturation, ring, ideal, by, options).basis;
}

BasisWithExponent sat_f4_with_exp(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                                  const Options& options) {
  return run(Operation::saturation_with_exponent, ring, ideal, by, options);
}

GroebnerBasis quotient_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                          const Options& options) {
  return run(Operation::quotient, ring, ideal, by, options).basis;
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
