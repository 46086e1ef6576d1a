#include "rationals/image_source.hpp"

#include "numeric/replay/images.hpp"
#include "storage/records.hpp"

namespace saturation::core {
namespace {

/// Below 2^30 thirty products fit a sum; one more bit allows only seven, which costs more than it brings.
constexpr std::uint32_t prime_bound = 1U << 30;

}  // namespace

ImageSource::ImageSource(Context& context, const Kernels& kernels, const Program& program, Executor* executor,
                         const Checkpoint* checkpoint)
    : context_(context),
      kernels_(kernels),
      program_(program),
      executor_(executor),
      checkpoint_(checkpoint),
      last_prime_(prime_bound + 1),
      seconds_per_prime_(1e-9 * program.cost()) {
  if (executor == nullptr) return;
  const std::string record = job_record(program);
  job_ = checksum(record);
  executor->start(record);
}

void ImageSource::resume(const std::function<void(const std::vector<Image>&)>& use) {
  if (checkpoint_ == nullptr) return;
  checkpoint_->load_batches(program_.image_size(), [&](std::vector<Image> images) {
    context_.check_interrupt();
    std::erase_if(images, [&](const Image& image) { return !done_.insert(image.prime).second; });
    use(images);
  });
}

void ImageSource::adopt(const std::vector<Image>& images) {
  if (checkpoint_ != nullptr && !images.empty()) checkpoint_->store_batch(images);
  for (const Image& image : images) done_.insert(image.prime);
}

std::vector<std::uint32_t> ImageSource::take_primes(std::size_t count) {
  std::vector<std::uint32_t> primes;
  while (primes.size() < count) {
    last_prime_ -= 2;
    if (last_prime_ < prime_bound / 2)
      throw Error(Error::Kind::limit, "the coefficients need over 2^24 primes; work modulo a prime");
    if (is_field_size(last_prime_) && !done_.contains(last_prime_)) primes.push_back(last_prime_);
  }
  return primes;
}

/// Primes for about so many seconds, but few beside those done, since any of them may be the last one needed.
std::size_t ImageSource::batch_size(double seconds) const {
  return 1 + static_cast<std::size_t>(
                 std::min(seconds / (seconds_per_prime_ + 1e-6), static_cast<double>(done_.size()) / 24));
}

std::vector<Image> ImageSource::collect() {
  // A scheduler spends some milliseconds on each task.
  const auto least_primes = static_cast<std::size_t>(std::min(0.2 / (seconds_per_prime_ + 1e-6), 24.0));
  if (collected_ == 0) started_at_ = context_.seconds();
  for (;;) {
    context_.check_interrupt();
    for (; under_way_ < std::max<std::size_t>(executor_->capacity(), 1); ++under_way_)
      executor_->submit(take_primes(std::max(batch_size(0.25), least_primes)));
    const std::optional<std::string> record = executor_->collect();
    if (!record) continue;
    --under_way_;
    try {
      std::vector<Image> images = read_batch(*record, job_, program_.image_size(), context_.arena());
      std::set<std::uint32_t> primes;
      std::erase_if(images, [&](const Image& image) {
        return done_.contains(image.prime) || !primes.insert(image.prime).second;
      });
      if (images.empty()) continue;
      // The estimate from the trace gives way to the rate at which primes arrive.
      collected_ += images.size();
      seconds_per_prime_ = (context_.seconds() - started_at_) * static_cast<double>(under_way_ + 1) / 2 /
                           static_cast<double>(collected_);
      return images;
    } catch (const Malformed& malformed) {
      throw Error(Error::Kind::storage, std::string("a worker returned an unusable batch: ") +
                                            malformed.what() +
                                            "; check that all workers run the same release");
    }
  }
}

std::vector<Image> ImageSource::next_batch() {
  constexpr double worth_a_thread = 1e-4;
  const unsigned threads =
      seconds_per_prime_ * static_cast<double>(done_.size()) > worth_a_thread ? context_.threads() : 1;
  // Many answers need no more than the primes of the first try at lifting. Later, any prime may be the last
  // one needed, so a batch stays a small part of those done even if that leaves threads without a prime.
  const std::size_t together = done_.size() < first_try ? 1 : runs_together(program_);
  constexpr std::size_t part = 6;  // The primes beyond those needed are then a twelfth on average.
  const std::size_t most = std::max({first_try - std::min(first_try, done_.size()),
                                     std::min<std::size_t>(threads, 2), together + done_.size() / part});
  // Whole bundles for all threads if there are enough, or else whole bundles.
  const std::size_t unit = most >= threads * together ? threads * together : together;
  const std::size_t count =
      std::min(round_up(batch_size(2.0 * threads), threads * together), most - most % unit);
  std::vector<Image> images =
      executor_ != nullptr ? collect() : compute_images(context_, kernels_, program_, take_primes(count));
  adopt(images);
  return images;
}

}  // namespace saturation::core
