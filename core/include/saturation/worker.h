/* What a worker process calls to compute modular images for an Executor. Plain C, for foreign function
 * interfaces. */
#pragma once

#include <stddef.h>  // NOLINT(modernize-deprecated-headers)
#include <stdint.h>  // NOLINT(modernize-deprecated-headers)

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct saturation_job;

/** Receives a result, or the text of an error. The bytes are valid during the call only. */
// NOLINTNEXTLINE(modernize-use-using)
typedef void (*saturation_receiver)(void* user, const char* bytes, size_t size);

/** Checks and reads the bytes that Executor::start was given. On failure, passes the reason on and returns
 * null. */
struct saturation_job* saturation_open_job(const char* bytes, size_t size, saturation_receiver receive,
                                           void* user);

/** Passes on the batch for Executor::collect and returns 0, or passes on the reason of a failure and
 * returns 1. Several threads may use one job at once. */
int saturation_compute_images(const struct saturation_job* job, const uint32_t* primes, size_t count,
                              saturation_receiver receive, void* user);

void saturation_close_job(struct saturation_job* job);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
