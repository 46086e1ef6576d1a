// What the fuzzer and the mutation test do with a record.
#pragma once

#include "saturation/worker.h"
#include "storage/records.hpp"

namespace saturation::core::testing {

/// The record with a right checksum, so that a mutation reaches the checks behind it.
inline std::string resealed(std::string record) {
  if (record.size() < checksum_size) return record;
  const std::uint64_t sum = checksum(record);
  for (std::size_t i = 0; i < checksum_size; ++i)
    record[record.size() - checksum_size + i] = static_cast<char>(sum >> (8 * i));
  return record;
}

/// The batch that a worker makes of a job, unless it refuses.
inline std::optional<std::string> work_on(const std::string& job, const std::vector<std::uint32_t>& primes) {
  std::string reply;
  const auto receive = [](void* user, const char* bytes, std::size_t size) {
    static_cast<std::string*>(user)->assign(bytes, size);
  };
  saturation_job* const handle = saturation_open_job(job.data(), job.size(), receive, &reply);
  const bool failed = handle == nullptr ||
                      saturation_compute_images(handle, primes.data(), primes.size(), receive, &reply) != 0;
  saturation_close_job(handle);
  return failed ? std::nullopt : std::optional(reply);
}

/// Reads the record as a batch and as a job, which it then replays. Returns whether either was accepted.
inline bool exercise(const std::string& record) {
  try {
    Reader header(record, RecordKind::batch);
    const std::uint64_t job = header.long_word();
    for (int skipped = 0; skipped < 3; ++skipped) header.word();
    read_batch(record, job, header.word());
    return true;
  } catch (const Malformed&) {
    return work_on(record, {1073741789, 3}).has_value();
  }
}

}  // namespace saturation::core::testing
