#include "numeric/actions/extension_field.hpp"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

namespace saturation::core {

namespace {

bool is_irreducible(const Field& field, const Univariate& polynomial) {
  nmod_poly_t copy;
  nmod_poly_init(copy, field.prime());
  for (std::size_t i = 0; i < polynomial.size(); ++i)
    nmod_poly_set_coeff_ui(copy, static_cast<slong>(i), field.residue(polynomial[i]));
  const bool result = nmod_poly_is_irreducible(copy) != 0;
  nmod_poly_clear(copy);
  return result;
}

}  // namespace

ExtensionField::ExtensionField(Context& context, std::uint32_t prime, std::size_t degree)
    : algebra_(context, select_kernels(), prime), modulus_(degree + 1, 1) {
  do {
    std::generate_n(modulus_.begin(), degree, [&] { return algebra_.field.random(context.random()); });
  } while (!is_irreducible(algebra_.field, modulus_));
}

Univariate ExtensionField::random() {
  Univariate element(modulus_.size() - 1);
  for (Element& value : element) value = algebra_.field.random(algebra_.context.random());
  return trimmed(std::move(element));
}

void ExtensionField::add_multiple(Univariate& sum, Residue factor, const Univariate& term) const {
  const Field& field = algebra_.field;
  const Accumulator scale = field.reduce(factor);
  sum.resize(std::max(sum.size(), term.size()));
  for (std::size_t k = 0; k < term.size(); ++k) sum[k] = field.reduce(sum[k] + scale * term[k]);
  sum = trimmed(std::move(sum));
}

}  // namespace saturation::core
