#include "call/limits.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <vector>

namespace saturation::core {
namespace {

/// The number that follows the next word `key`, or with no key the next word. "max" and -1 are none.
std::optional<std::uint64_t> next_number(std::istream& file, const std::string& key) {
  for (std::string word; word != key && file >> word;) continue;
  std::int64_t number = 0;
  return file >> number && number >= 0 ? std::optional<std::uint64_t>(number) : std::nullopt;
}

std::optional<std::uint64_t> number_in(const std::string& path, const std::string& key = "") {
  std::ifstream file(path);
  return next_number(file, key);
}

std::uint64_t excess(std::uint64_t left, std::uint64_t right) {
  return left - std::min(left, right);
}

/// The folders of the process's groups for a controller, and of all groups above them. In a container the
/// mount shows its own group at the top, and the longer paths do not exist.
std::vector<std::string> groups_of(const std::string& root, const std::string& controller) {
  std::vector<std::string> folders;
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string number, controllers, path;
       std::getline(file, number, ':') && std::getline(file, controllers, ':') && std::getline(file, path);) {
    const bool is_unified = controllers.empty();
    if (!is_unified && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos) continue;
    const std::string mount = root + "/sys/fs/cgroup" + (is_unified ? "" : '/' + controller);
    for (std::size_t end = path == "/" ? 0 : path.size(); end != std::string::npos;
         end = end == 0 ? std::string::npos : path.rfind('/', end - 1))
      folders.push_back(mount + path.substr(0, end) + '/');
  }
  return folders;
}

/// The host must go on after the error, and small allocations grow between two looks at the limits.
std::uint64_t reserve_of(std::uint64_t limit) {
  return std::clamp<std::uint64_t>(limit / 16, std::uint64_t{32} << 20, std::uint64_t{1} << 30);
}

/// The names of a group's files and statistics in one version.
struct MemoryFiles {
  const char* limit;
  const char* usage;
  const char* active_cache;
  const char* inactive_cache;
};
constexpr MemoryFiles versions[] = {
    {"memory.max", "memory.current", "active_file", "inactive_file"},
    {"memory.limit_in_bytes", "memory.usage_in_bytes", "total_active_file", "total_inactive_file"}};

/// The system drops cached files before it kills anything, and swaps as far as the group may.
std::uint64_t spare_in_group(const std::string& folder, const MemoryFiles& files, std::uint64_t free_swap) {
  constexpr std::uint64_t no_limit = std::uint64_t{1} << 62;  // Version 1 writes that as nearly 2^63.
  const std::uint64_t limit = number_in(folder + files.limit).value_or(no_limit);
  if (limit >= no_limit) return unlimited;
  const std::string statistics = folder + "memory.stat";
  const std::uint64_t cache = number_in(statistics, files.active_cache).value_or(0) +
                              number_in(statistics, files.inactive_cache).value_or(0);
  const std::uint64_t swap =
      std::min(free_swap, excess(number_in(folder + "memory.swap.max").value_or(0),
                                 number_in(folder + "memory.swap.current").value_or(0)));
  return excess(limit + cache + swap, number_in(folder + files.usage).value_or(0) + reserve_of(limit));
}

}  // namespace

std::uint64_t Limits::spare_memory() const {
  std::ifstream file(root_ + "/proc/meminfo");  // It lists these keys in this order.
  const auto next_bytes = [&](const char* key) { return 1024 * next_number(file, key).value_or(0); };
  const std::uint64_t total = next_bytes("MemTotal:");
  const std::uint64_t available = next_bytes("MemAvailable:");
  const std::uint64_t free_swap = next_bytes("SwapFree:");
  std::uint64_t spare = total == 0 ? unlimited : excess(available + free_swap, reserve_of(total));
  for (const std::string& folder : groups_of(root_, "memory")) {
    for (const MemoryFiles& files : versions)
      spare = std::min(spare, spare_in_group(folder, files, free_swap));
  }
  return spare;
}

std::uint64_t Limits::processors() const {
  std::uint64_t least = unlimited;
  for (const std::string& folder : groups_of(root_, "cpu")) {
    std::uint64_t quota = 0;
    std::uint64_t period = 0;
    if (!(std::ifstream(folder + "cpu.max") >> quota >> period)) {
      quota = number_in(folder + "cpu.cfs_quota_us").value_or(0);
      period = quota > 0 ? number_in(folder + "cpu.cfs_period_us").value_or(0) : 0;
    }
    if (quota > 0 && period > 0) least = std::min(least, (quota + period - 1) / period);
  }
  return least;
}

std::uint64_t Limits::spare_addresses() const {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return excess(limit.rlim_cur, 1024 * number_in(root_ + "/proc/self/status", "VmSize:").value_or(0));
}

}  // namespace saturation::core
