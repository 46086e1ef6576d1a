#include "exercise.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace saturation::core::testing;
  const std::string record = resealed({bytes, size});
  try {
    // A checkpoint's trace starts with a program, which makes it a seed for jobs.
    saturation::core::Reader trace(record, saturation::core::RecordKind::trace);
    exercise(saturation::core::job_record(saturation::core::read_program(trace)));
  } catch (const saturation::core::Malformed&) {
    exercise(record);
  }
  return 0;
}
