#pragma once

#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "call/pages.hpp"
#include "call/thread_pool.hpp"
#include "singular.hpp"

namespace saturation::plugin {

/// Lets threads allocate the terms of one answer from Singular's allocator, one thread at a time and whole
/// pages at once. Meanwhile no other thread may use that allocator.
///
/// The page faults of a large answer can cost more than computing it, so for this object's lifetime omalloc
/// takes larger regions. These get huge pages, which the threads fault in a little ahead.
class TermAllocator {
 public:
  /// For at most about so many bytes.
  TermAllocator(ring host, std::size_t bytes, unsigned threads);
  TermAllocator(const TermAllocator&) = delete;
  TermAllocator& operator=(const TermAllocator&) = delete;
  ~TermAllocator();

  /// The terms that one thread has at hand.
  class alignas(64) Supply {
   public:
    explicit Supply(TermAllocator& allocator) : allocator_(allocator) {}

    poly operator()() {
      if (next_ == nullptr) next_ = allocator_.next_chain(chains_);
      return std::exchange(next_, pNext(next_));
    }

   private:
    friend class TermAllocator;
    TermAllocator& allocator_;
    poly next_ = nullptr;
    std::vector<poly> chains_;
  };
  Supply& supply(unsigned worker) { return supplies_[worker]; }

 private:
  poly next_chain(std::vector<poly>& chains);
  poly rest_of_page();
  [[nodiscard]] bool may_take_small_pages() const;
  void populate_ahead(std::unique_lock<core::BriefMutex>& lock);

  omBin bin_;
  std::vector<Supply> supplies_;
  core::PageFaults faults_;
  core::BriefMutex mutex_;
  std::size_t bytes_left_;
  unsigned saved_pages_ = 0;
  char* allocated_ = nullptr;  ///< In the newest region.
  char* populated_ = nullptr;
  char* region_end_ = nullptr;
  /// The bytes that were left when a huge page first came slowly.
  std::optional<std::size_t> left_when_slow_;
};

}  // namespace saturation::plugin
