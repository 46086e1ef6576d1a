// The models for large primes. Each costs the time to compile all linear algebra again.
#pragma once

#include "numeric/models/arithmetic.hpp"

namespace saturation::core {

using WideModel = std::unique_ptr<Arithmetic>(Context& context, const Kernels& kernels,
                                              const mpz_class& prime);

namespace bits64 {
WideModel arithmetic;
}
namespace bits256 {
WideModel arithmetic;
}
namespace bits1024 {
WideModel arithmetic;
}

}  // namespace saturation::core
