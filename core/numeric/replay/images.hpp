// Many replays of one program, modulo many primes or at many points.
#pragma once

#include "numeric/replay/replay.hpp"

namespace saturation::core {

/// How many replays of the program a thread does best at once: one, or a bundle.
std::size_t runs_together(const Program& program);

/// The coefficients of the inputs for the replay with this number.
using InputsOfRun = std::function<std::vector<Element>(std::size_t, const Field&)>;

/// The images modulo these primes, which may repeat, on all threads. `work` receives what they cost, which
/// is not charged.
std::vector<Image> compute_images(Context& context, const Kernels& kernels, const Program& program,
                                  const std::vector<std::uint32_t>& primes, const InputsOfRun& inputs,
                                  double& work);

/// The same for the program's own inputs and distinct primes, on the calling thread.
std::vector<Image> compute_images(Context& context, const Kernels& kernels, const Program& program,
                                  const std::vector<std::uint32_t>& primes);

}  // namespace saturation::core
