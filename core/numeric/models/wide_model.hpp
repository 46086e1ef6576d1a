// All that a model for large primes needs, once its namespace has a `Field`.
#pragma once

// NOLINTBEGIN(bugprone-suspicious-include)
#include "numeric/actions/action.cpp"
#include "numeric/actions/danilevsky.cpp"
#include "numeric/actions/general_fglm.cpp"
#include "numeric/actions/hermite.cpp"
#include "numeric/actions/matrix_generator.cpp"
#include "numeric/actions/nilradical.cpp"
#include "numeric/actions/parametrisation.cpp"
#include "numeric/actions/sparse_fglm.cpp"
#include "numeric/actions/univariate.cpp"
#include "numeric/linear/algebra.cpp"
#include "numeric/linear/clusters.cpp"
#include "numeric/linear/combinations.cpp"
#include "numeric/linear/dense_echelon.cpp"
#include "numeric/linear/lane_reducer.cpp"
#include "numeric/linear/lanes.cpp"
#include "numeric/linear/lazy_products.cpp"
#include "numeric/linear/reduction.cpp"
#include "numeric/linear/relations.cpp"
#include "numeric/linear/sparse.cpp"
#include "numeric/linear/target_filter.cpp"
#include "numeric/linear/trial_reduction.cpp"
// NOLINTEND(bugprone-suspicious-include)
#include "numeric/models/model_arithmetic.hpp"
#include "numeric/models/wide_models.hpp"

namespace SATURATION_MODEL {

// NOLINTNEXTLINE(misc-definitions-in-headers)
std::unique_ptr<Arithmetic> arithmetic(Context& context, const Kernels& kernels, const mpz_class& prime) {
  struct WithTables : private Field::Tables, ModelArithmetic {
    WithTables(Context& context, const Kernels& kernels, const mpz_class& prime)
        : Tables(prime), ModelArithmetic(context, kernels, static_cast<const Tables*>(this)) {}
  };
  return std::make_unique<WithTables>(context, kernels, prime);
}

}  // namespace SATURATION_MODEL
