#include "numeric/models/wide_products.hpp"

#define SATURATION_MODEL saturation::core::bits256

namespace SATURATION_MODEL {
using Field = WideField<4>;
}

#include "numeric/models/wide_model.hpp"
