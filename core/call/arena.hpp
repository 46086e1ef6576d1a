#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "call/limits.hpp"
#include "call/pages.hpp"
#include "call/thread_pool.hpp"

namespace saturation::core {

/// Reading the limits takes as long as filling a megabyte, and their reserve covers this much.
constexpr std::size_t unchecked_bytes = std::size_t{16} << 20;

/// Of new memory. What stays unset costs no pass, and the thread that needs it touches it first.
enum class Contents : bool { unset, zero };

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

  /// Smaller requests are better left to the heap.
  static constexpr std::size_t least_bytes = 16384;
  /// Sums of such sizes cannot overflow.
  static constexpr std::size_t most_bytes = std::size_t{1} << 56;

  /// Memory for whole cache lines; null while the call is too small for huge pages to pay. Throws
  /// `std::bad_alloc` rather than go beyond the limits.
  void* allocate(std::size_t bytes, Contents contents);
  /// False if the memory is not the arena's.
  bool release(void* memory, std::size_t bytes) noexcept;
  /// Faults in a few pages that are likely to be needed soon, and returns false if there are none. For one
  /// thread that has nothing else to do.
  bool touch_ahead() noexcept;
  /// Gives the unused pages back to the system.
  void trim() { trim(pool_); }
  void trim(ThreadPool* helpers);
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
  [[nodiscard]] const char* small_limit(const Chunk& chunk) const;
  void await_touching(const char* begin, const char* end) const;
  bool admit(char* memory, std::size_t bytes, std::size_t absent);

  const Limits limits_;
  ThreadPool* pool_ = nullptr;
  PageFaults faults_;
  BriefMutex mutex_;
  std::atomic<bool> has_grown_ = false;    ///< Since `touch_ahead` last found nothing to do.
  std::atomic<char*> touching_ = nullptr;  ///< Where `touch_ahead` is at work.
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

/// For vectors that can grow by gigabytes at once. A plain value that is not given stays unset, so that
/// threads can be the first to touch it. Those that come and go with each matrix take an arena, since the
/// heap would give their pages back each time.
template <class Value>
struct CheckedAllocator {
  using value_type = Value;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;
  // NOLINTNEXTLINE(bugprone-sizeof-expression): a value may be a pointer.
  static constexpr std::size_t value_bytes = sizeof(Value);

  CheckedAllocator() = default;
  CheckedAllocator(SharedArena arena) : arena(std::move(arena)) {}
  template <class Other>
  explicit CheckedAllocator(const CheckedAllocator<Other>& other) : arena(other.arena) {}
  // A vector that has been moved from must keep its allocator.
  CheckedAllocator(const CheckedAllocator&) = default;
  CheckedAllocator& operator=(const CheckedAllocator&) = default;

  Value* allocate(std::size_t count) {
    if (void* const memory =
            is_pooled(count) ? arena->allocate(count * value_bytes, Contents::unset) : nullptr)
      return static_cast<Value*>(memory);
    if (count >= unchecked_bytes / value_bytes) require_memory(count * value_bytes);
    return std::allocator<Value>().allocate(count);
  }
  template <class Other>
  void construct(Other* place) {
    ::new (static_cast<void*>(place)) Other;
  }
  void deallocate(Value* values, std::size_t count) {
    if (!is_pooled(count) || !arena->release(values, count * value_bytes))
      std::allocator<Value>().deallocate(values, count);
  }
  bool operator==(const CheckedAllocator&) const = default;
  [[nodiscard]] bool is_pooled(std::size_t count) const {
    return count >= Arena::least_bytes / value_bytes && arena;
  }

  SharedArena arena;
};
template <class Value>
using LargeVector = std::vector<Value, CheckedAllocator<Value>>;

}  // namespace saturation::core
