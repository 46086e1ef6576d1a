#pragma once

#include "saturation/general.hpp"
#include "strategy/question.hpp"

namespace saturation {

/// What the functions of `general` share. Throws `Error` or `std::bad_alloc`.
BasisWithExponent answer_in_space(Operation operation, const general::Space& space, const Ideal& ideal,
                                  const Ideal& by, const Options& options);

}  // namespace saturation
