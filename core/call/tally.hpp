// Where a call spends its time and its dense arithmetic. It is for reports, and steers nothing.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <utility>
#include "call/costs.hpp"

namespace saturation::core {

/// `bases` is all that belongs to no other phase, which is mostly the steps of F4.
enum class Phase : std::uint8_t { bases, searches, proofs, change_of_order, lifting };
constexpr std::array phase_names{"bases", "searches", "proofs", "change of order", "lifting"};

/// One entry for each phase.
struct Tally {
  std::array<std::atomic<std::uint64_t>, phase_names.size()> multiply_adds{};
  std::array<double, phase_names.size()> seconds{};
};

/// For each kind of cost, the work that was charged, and the time from its charges to the next of any kind.
struct Ledger {
  void enter(Cost cost, double charged, double now) {
    seconds[std::exchange(last, static_cast<std::size_t>(cost))] += now - std::exchange(last_time, now);
    work[last] += charged;
  }

  std::array<double, prices.size()> work{};
  std::array<double, prices.size()> seconds{};
  std::size_t last = 0;
  double last_time = 0;
};

}  // namespace saturation::core
