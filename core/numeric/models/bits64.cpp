#include "numeric/models/wide_products.hpp"

#define SATURATION_MODEL saturation::core::bits64

namespace SATURATION_MODEL {
using Field = WideField<1>;
}

#include "numeric/models/wide_model.hpp"
