#include "call/limits.hpp"

#include <filesystem>
#include <fstream>

#include "call/buffer.hpp"
#include "call/context.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

namespace fs = std::filesystem;
constexpr std::uint64_t megabyte = 1 << 20;

/// A system of files that the test writes.
class WrittenLimits : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string name = fs::temp_directory_path() / "saturation-XXXXXX";
    root = mkdtemp(name.data());
  }
  void TearDown() override { fs::remove_all(root); }

  template <class Value>
  void write(const std::string& path, const Value& content) const {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << content << '\n';
  }
  void set_memory(std::uint64_t total, std::uint64_t available, std::uint64_t swap = 0) const {
    write("proc/meminfo", "MemTotal: " + std::to_string(1024 * total) +
                              " kB\nMemFree: 1 kB\nMemAvailable: " + std::to_string(1024 * available) +
                              " kB\nSwapFree: " + std::to_string(1024 * swap) + " kB");
  }
  [[nodiscard]] Limits limits() const { return Limits(root); }

  fs::path root;
};

TEST_F(WrittenLimits, MissingFilesSetNoLimit) {
  EXPECT_EQ(limits().spare_memory(), unlimited);
  EXPECT_EQ(limits().processors(), unlimited);
}

TEST_F(WrittenLimits, TheMachineKeepsAReserve) {
  set_memory(1600, 1000, 50);
  EXPECT_EQ(limits().spare_memory(), (1000 + 50 - 100) * megabyte);
  set_memory(1600, 70);
  EXPECT_EQ(limits().spare_memory(), 0);
}

TEST_F(WrittenLimits, TheTightestGroupAboveTheProcessCounts) {
  set_memory(64000, 60000);
  write("proc/self/cgroup", "0::/jobs/seven");
  write("sys/fs/cgroup/jobs/seven/memory.max", "max");
  write("sys/fs/cgroup/jobs/seven/cpu.max", "max 100000");
  write("sys/fs/cgroup/jobs/memory.max", 1600 * megabyte);
  write("sys/fs/cgroup/jobs/memory.current", 900 * megabyte);
  write("sys/fs/cgroup/jobs/memory.stat",
        "anon 5\ninactive_file " + std::to_string(200 * megabyte) + "\nactive_file 0");
  write("sys/fs/cgroup/jobs/cpu.max", "250000 100000");
  write("sys/fs/cgroup/other/memory.max", 1);
  EXPECT_EQ(limits().spare_memory(), (1600 - 900 + 200 - 100) * megabyte);
  EXPECT_EQ(limits().processors(), 3);
}

TEST_F(WrittenLimits, AContainerOfVersionOneShowsItsGroupAtTheTop) {
  write("proc/self/cgroup", "5:cpu,cpuacct:/docker/abc\n4:cpuset:/docker/abc\n3:memory:/docker/abc");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", 9223372036854771712U);
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", -1);
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", 100000);
  EXPECT_EQ(limits().spare_memory(), unlimited);
  EXPECT_EQ(limits().processors(), unlimited);
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", 256 * megabyte);
  write("sys/fs/cgroup/memory/memory.usage_in_bytes", 24 * megabyte);
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", 50000);
  EXPECT_EQ(limits().spare_memory(), 200 * megabyte);
  EXPECT_EQ(limits().processors(), 1);
}

TEST_F(WrittenLimits, ACallEndsRatherThanGoBeyondThem) {
  set_memory(1600, 200);
  const Options options;
  Context context(options, limits());
  EXPECT_THROW(Buffer<char>(120 * megabyte, context.arena()), std::bad_alloc);
  const Buffer<char> within(40 * megabyte, context.arena());
  context.charge(Cost::estimate, 1e9);
  // Small allocations, or another process, have taken the rest.
  set_memory(1600, 90);
  EXPECT_THROW(context.charge(Cost::estimate, 1e9), std::bad_alloc);
}

}  // namespace
}  // namespace saturation::core::testing
