#include "call/rehearsal.hpp"

#include <algorithm>
#include <bit>
#include <ctime>
#include <utility>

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

void Rehearsal::note_waiting(unsigned threads) {
  waiting_.assign(threads, 0);
}

void Rehearsal::use_waiting() {
  head_starts_ = std::exchange(waiting_, {});
}

void Rehearsal::run_while(unsigned threads, const std::function<bool(unsigned)>& job) {
  std::vector<double> clocks = std::exchange(head_starts_, {});
  for (double& clock : clocks) clock = -clock;
  clocks.resize(threads);
  const double start = last_ = processor_seconds();
  for (bool goes_on = true; goes_on;) {
    const auto first = std::ranges::min_element(clocks);
    clock_ = *first;
    goes_on = job(first - clocks.begin());
    *first = now();
  }
  // The threads meet at the start and at the end, in as many stages as their number has bits.
  const double meetings = 2 * handing_over * static_cast<double>(std::bit_width(clocks.size()));
  const double end = std::max(std::ranges::max(clocks), 0.0);
  spared_ += last_ - start - end - meetings;
  for (std::size_t i = 0; i < waiting_.size(); ++i) waiting_[i] += end - (i < threads ? clocks[i] : 0);
}

}  // namespace saturation::core
