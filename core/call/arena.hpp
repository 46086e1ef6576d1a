#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "call/thread_pool.hpp"

namespace saturation {

/// The large allocations of one call. Fresh memory costs more than most of the arithmetic done in it, so the
/// arena takes it from the system in huge pages and uses it again. All of it goes back with the arena's last
/// user.
class Arena {
 public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  /// Large allocations are cleared by these threads whenever they are free. Null ends that.
  void set_helpers(ThreadPool* pool) { pool_ = pool; }

  /// Zeroed memory for a multiple of 64 bytes; null while the call is too small for huge pages to pay.
  void* allocate(std::size_t bytes);
  void release(void* memory, std::size_t bytes) noexcept;
  /// Gives the unused pages back to the system.
  void trim();

 private:
  struct Chunk {
    char* begin;
    char* untouched;  ///< From here on the memory has never been handed out.
    char* populated;  ///< Up to here the threads have faulted it in.
    char* end;
    std::map<char*, std::size_t> holes;
  };

  Chunk& add_chunk(std::size_t bytes);

  ThreadPool* pool_ = nullptr;
  std::mutex mutex_;
  std::vector<Chunk> chunks_;
  std::size_t requested_ = 0;
};

using SharedArena = std::shared_ptr<Arena>;

/// Asks the system to back this memory with huge pages, if it can.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Has all threads fault this memory in, if there are several and the system can. Its content stays.
void populate(ThreadPool& pool, void* memory, std::size_t bytes);

/// Throws unless this much memory is to be had. GMP, FLINT and Singular end the process when theirs runs out,
/// so a large request to one of them is announced here first.
void require_memory(std::size_t bytes);

}  // namespace saturation
