#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "call/limits.hpp"
#include "call/thread_pool.hpp"

namespace saturation::core {

/// Reading the limits takes as long as filling a megabyte, and their reserve covers this much.
constexpr std::size_t unchecked_bytes = std::size_t{16} << 20;

/// The large allocations of one call. Fresh memory costs more than most of the arithmetic done in it, so the
/// arena takes it from the system in huge pages and uses it again. All of it goes back with the arena's last
/// user.
class Arena {
 public:
  explicit Arena(Limits limits = Limits()) : limits_(std::move(limits)) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  /// Large allocations are cleared by these threads whenever they are free. Null ends that.
  void set_helpers(ThreadPool* pool) { pool_ = pool; }

  /// Zeroed memory for a multiple of 64 bytes; null while the call is too small for huge pages to pay.
  /// Throws `std::bad_alloc` rather than go beyond the limits.
  void* allocate(std::size_t bytes);
  void release(void* memory, std::size_t bytes) noexcept;
  /// Gives the unused pages back to the system.
  void trim();
  /// What the limits leave beyond these bytes, if need be after `trim`. Throws `std::bad_alloc` if that is
  /// nothing.
  std::uint64_t spare_beyond(std::size_t bytes);

 private:
  struct Chunk {
    char* begin;
    char* untouched;  ///< From here on the memory has never been handed out.
    char* populated;  ///< Up to here it has been faulted in.
    char* end;
    std::map<char*, std::size_t> holes;
  };

  Chunk& add_chunk(std::size_t bytes);
  bool admit(char* memory, std::size_t bytes, std::size_t absent);

  const Limits limits_;
  ThreadPool* pool_ = nullptr;
  std::mutex mutex_;
  std::vector<Chunk> chunks_;
  std::size_t requested_ = 0;
  std::size_t trimmed_ = 0;  ///< A bound on the bytes of the holes that have gone back to the system.
  /// The bytes of new pages that may be handed out before the next look at the limits.
  std::uint64_t allowance_ = unchecked_bytes;
};

using SharedArena = std::shared_ptr<Arena>;

/// Throws unless this much memory is to be had. GMP, FLINT and Singular end the process when theirs runs out,
/// so a large request to one of them is announced here first.
void require_memory(std::size_t bytes);

/// For vectors that can grow by gigabytes at once.
template <class Value>
struct CheckedAllocator {
  using value_type = Value;
  CheckedAllocator() = default;
  template <class Other>
  explicit CheckedAllocator(const CheckedAllocator<Other>& /*other*/) {}
  Value* allocate(std::size_t count) {
    if (count >= unchecked_bytes / sizeof(Value)) require_memory(count * sizeof(Value));
    return std::allocator<Value>().allocate(count);
  }
  void deallocate(Value* values, std::size_t count) { std::allocator<Value>().deallocate(values, count); }
  bool operator==(const CheckedAllocator&) const = default;
};
template <class Value>
using LargeVector = std::vector<Value, CheckedAllocator<Value>>;

}  // namespace saturation::core
