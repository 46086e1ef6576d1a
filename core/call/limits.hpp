// What the system leaves to this process. Under a control group, or with no limit at all, an allocation
// succeeds and the process is killed later. So the limits are read before they are met.
#pragma once

#include <cstdint>
#include <string>

namespace saturation::core {

constexpr std::uint64_t unlimited = UINT64_MAX;

/// Reads Linux's files, for both versions of control groups. A file that is missing sets no limit.
class Limits {
 public:
  /// `root` is the folder that holds proc and sys.
  explicit Limits(std::string root = "") : root_(std::move(root)) {}

  /// The bytes that the process may still fill now. A reserve for the host is taken off.
  [[nodiscard]] std::uint64_t spare_memory() const;
  /// How many processors the quotas of its control groups amount to, rounded up.
  [[nodiscard]] std::uint64_t processors() const;
  /// The bytes of addresses that `ulimit -v` still leaves.
  [[nodiscard]] std::uint64_t spare_addresses() const;

 private:
  std::string root_;
};

}  // namespace saturation::core
