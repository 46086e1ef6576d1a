#pragma once

#include "rationals/multimodular.hpp"
#include "strategy/solve.hpp"

namespace saturation::core {

/// The answer in characteristic 0, verified exactly if the options ask for a proof.
ExactAnswer answer_over_rationals(Context& context, const Kernels& kernels, const Plan& plan,
                                  const Options& options);

}  // namespace saturation::core
