#pragma once

#include <set>

#include "storage/checkpoint.hpp"

namespace saturation::core {

/// The images of one program modulo ever more primes, from local threads or from an executor. With a
/// checkpoint, every batch is stored before it is returned.
class ImageSource {
 public:
  /// The number of primes with which lifting is first tried.
  static constexpr std::size_t first_try = 4;

  /// The executor and the checkpoint may be null.
  ImageSource(Context& context, const Kernels& kernels, const Program& program, Executor* executor,
              const Checkpoint* checkpoint);

  /// Calls `use` with the stored batches, whose primes are not computed again.
  void resume(const std::function<void(const std::vector<Image>&)>& use);

  /// Stores images that were computed elsewhere, and keeps their primes from being used again.
  void adopt(const std::vector<Image>& images);

  /// Removes a wrong image from the checkpoint.
  void discard(std::uint32_t prime) const {
    if (checkpoint_ != nullptr) checkpoint_->discard(program_.image_size(), prime);
  }
  /// At least one more image. None of these primes has been returned before.
  std::vector<Image> next_batch();

 private:
  std::vector<std::uint32_t> take_primes(std::size_t count);
  std::vector<Image> collect();
  [[nodiscard]] std::size_t batch_size(double seconds) const;

  Context& context_;
  const Kernels& kernels_;
  const Program& program_;
  Executor* executor_;
  const Checkpoint* checkpoint_;
  std::uint64_t job_ = 0;  ///< Names the program in the executor's batches.
  std::set<std::uint32_t> done_;
  std::uint32_t last_prime_;
  std::size_t under_way_ = 0;
  std::size_t collected_ = 0;
  double started_at_ = 0;
  double seconds_per_prime_;
};

}  // namespace saturation::core
