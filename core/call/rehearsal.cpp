#include "call/rehearsal.hpp"

#include <algorithm>
#include <bit>
#include <ctime>
#include <utility>
#include <vector>

namespace saturation::core {
namespace {

/// A few cache lines pass from one core to another.
constexpr double handing_over = 3e-7;

double processor_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

Rehearsal::Rehearsal() : reading_(processor_seconds()) {
  constexpr int readings = 100;  // Enough to outweigh the first, which is slow.
  for (int i = 1; i < readings; ++i) processor_seconds();
  reading_ = (processor_seconds() - reading_) / readings;
}

double Rehearsal::now() {
  const double before = std::exchange(last_, processor_seconds());
  return clock_ += std::max(last_ - before - reading_, 0.0);
}

void Rehearsal::start_at(double time) {
  last_ = processor_seconds();
  clock_ = std::max(clock_, time) + handing_over;
}

void Rehearsal::run_while(unsigned threads, const std::function<bool(unsigned)>& job) {
  std::vector<double> clocks(threads);
  const double start = last_ = processor_seconds();
  for (bool goes_on = true; goes_on;) {
    const auto first = std::ranges::min_element(clocks);
    clock_ = *first;
    goes_on = job(first - clocks.begin());
    *first = now();
  }
  // The threads meet at the start and at the end, in as many stages as their number has bits.
  const double meetings = 2 * handing_over * static_cast<double>(std::bit_width(clocks.size()));
  spared_ += last_ - start - std::ranges::max(clocks) - meetings;
}

}  // namespace saturation::core
