#include "fglm/univariate.hpp"

#include <NTL/lzz_pXFactoring.h>

#include "call/buffer.hpp"

namespace saturation {
namespace {

constexpr std::size_t bytes_per_coefficient = 1024;

NTL::vec_zz_p to_vector(const Univariate& values) {
  NTL::vec_zz_p vector(NTL::INIT_SIZE, static_cast<long>(values.size()));
  for (long i = 0; i < vector.length(); ++i) vector[i] = values[i];
  return vector;
}

NTL::zz_pX to_polynomial(const Univariate& values) {
  return NTL::conv<NTL::zz_pX>(to_vector(values));
}

Univariate from_polynomial(const Field& field, const NTL::zz_pX& polynomial) {
  Univariate values;
  for (long i = 0; i <= NTL::deg(polynomial); ++i) values.push_back(field.reduce(NTL::rep(polynomial[i])));
  return values;
}

/// The generating series of the sequence at infinity is this polynomial over the minimal one.
NTL::zz_pX numerator(const Univariate& sequence, const NTL::zz_pX& minimal) {
  const long degree = NTL::deg(minimal);
  return NTL::RightShift(NTL::reverse(to_polynomial(sequence), degree - 1) * minimal, degree);
}

}  // namespace

std::optional<Parametrisation> parametrise(const Field& field, const std::vector<Univariate>& sequences,
                                           std::size_t degree, std::size_t coordinates) {
  require_memory(degree * bytes_per_coefficient);
  const NTL::zz_pPush modulus(field.prime());
  const NTL::zz_pX minimal = NTL::MinPolySeq(to_vector(sequences.front()), static_cast<long>(degree));
  if (NTL::deg(minimal) != static_cast<long>(degree)) return std::nullopt;
  NTL::zz_pX inverse;
  if (NTL::InvModStatus(inverse, numerator(sequences.front(), minimal), minimal) != 0) return std::nullopt;

  NTL::zz_pX eliminant = minimal;
  if (sequences.size() > coordinates + 1) {
    NTL::zz_pX common = minimal;
    for (std::size_t i = coordinates + 1; i < sequences.size(); ++i)
      common = NTL::GCD(common, numerator(sequences[i], minimal));
    for (; NTL::deg(common) > 0; common = NTL::GCD(NTL::sqr(common), eliminant)) eliminant /= common;
  }
  Parametrisation result{from_polynomial(field, eliminant), {}};
  for (std::size_t i = 1; i <= coordinates; ++i) {
    result.coordinates.push_back(
        from_polynomial(field, numerator(sequences[i], minimal) * inverse % eliminant));
  }
  return result;
}

Univariate squarefree_part(const Field& field, const Univariate& polynomial) {
  require_memory(polynomial.size() * bytes_per_coefficient);
  const NTL::zz_pPush modulus(field.prime());
  NTL::zz_pX monic = to_polynomial(polynomial);
  NTL::MakeMonic(monic);
  NTL::zz_pX product(1);
  for (const auto& part : NTL::SquareFreeDecomp(monic)) product *= part.a;
  return from_polynomial(field, product);
}

}  // namespace saturation
