#include "exercise.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace saturation::testing;
  const std::string record = resealed({bytes, size});
  try {
    // A checkpoint's trace starts with a program, which makes it a seed for jobs.
    saturation::Reader trace(record, saturation::RecordKind::trace);
    exercise(saturation::job_record(saturation::read_program(trace)));
  } catch (const saturation::Malformed&) {
    exercise(record);
  }
  return 0;
}
