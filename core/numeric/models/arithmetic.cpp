#include "numeric/models/arithmetic.hpp"

#include "numeric/models/model_arithmetic.hpp"
#include "numeric/models/wide_models.hpp"

namespace saturation::core {

std::unique_ptr<Arithmetic> Arithmetic::modulo(Context& context, const Kernels& kernels,
                                               std::uint32_t prime) {
  return std::make_unique<ModelArithmetic>(context, kernels, prime);
}

std::unique_ptr<Arithmetic> Arithmetic::modulo_large(Context& context, const Kernels& kernels,
                                                     const mpz_class& prime) {
  const std::size_t bits = mpz_sizeinbase(prime.get_mpz_t(), 2);
  return (bits <= 64 ? bits64::arithmetic : (bits <= 256 ? bits256::arithmetic : bits1024::arithmetic))(
      context, kernels, prime);
}

}  // namespace saturation::core
