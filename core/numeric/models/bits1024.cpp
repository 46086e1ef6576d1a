#include "numeric/models/wide_products.hpp"

#define SATURATION_MODEL saturation::core::bits1024

namespace SATURATION_MODEL {
using Field = WideField<16>;
}

#include "numeric/models/wide_model.hpp"
