// Where a call spends its time and its dense arithmetic. It is for reports, and steers nothing.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

namespace saturation {

/// `bases` is all that belongs to no other phase, which is mostly the steps of F4.
enum class Phase : std::uint8_t { bases, searches, proofs, change_of_order, lifting };
constexpr std::array phase_names{"bases", "searches", "proofs", "change of order", "lifting"};

/// One entry for each phase.
struct Tally {
  std::array<std::atomic<std::uint64_t>, phase_names.size()> multiply_adds{};
  std::array<double, phase_names.size()> seconds{};
};

}  // namespace saturation
