#include "saturation/worker.h"

#include "numeric/replay/images.hpp"
#include "storage/records.hpp"

struct saturation_job {
  explicit saturation_job(std::string_view record)
      : program(saturation::core::read_job(record)), name(saturation::core::checksum(record)) {}

  saturation::core::Program program;
  std::uint64_t name;
  saturation::Options options;
  saturation::core::Context context{options};  ///< Keeps the memory of one batch for the next.
};

saturation_job* saturation_open_job(const char* bytes, size_t size, saturation_receiver receive, void* user) {
  try {
    return new saturation_job({bytes, size});
  } catch (const std::exception& error) {
    receive(user, error.what(), std::strlen(error.what()));
    return nullptr;
  }
}

int saturation_compute_images(const saturation_job* job, const uint32_t* primes, size_t count,
                              saturation_receiver receive, void* user) {
  using namespace saturation::core;
  try {
    require(std::all_of(primes, primes + count, is_field_size), "a modulus is not a prime below 2^31");
    Context context(job->context, job->name);
    const std::string batch = batch_record(
        job->name, compute_images(context, select_kernels(), job->program, {primes, primes + count}));
    receive(user, batch.data(), batch.size());
    return 0;
  } catch (const std::exception& error) {
    receive(user, error.what(), std::strlen(error.what()));
    return 1;
  }
}

void saturation_close_job(saturation_job* job) {
  delete job;
}
