#include "call/pages.hpp"

#include <sys/mman.h>

#include <atomic>
#include <chrono>

namespace saturation::core {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}

bool populate([[maybe_unused]] ThreadPool* pool, [[maybe_unused]] char* begin,
              [[maybe_unused]] const char* end, [[maybe_unused]] const char* limit) {
  std::atomic<bool> is_slow = false;
#ifdef MADV_POPULATE_WRITE
  // As many small pages take a millisecond or so, and a huge page that is at hand less.
  constexpr std::chrono::milliseconds slow{3};
  begin = page_above(begin);
  if (begin >= end) return false;
  run_on(pool, (end - begin) / huge_page, [&](std::size_t index, unsigned) {
    char* const page = begin + index * huge_page;
    const auto start = std::chrono::steady_clock::now();
    madvise(page, huge_page, MADV_POPULATE_WRITE);
    if (page < limit && std::chrono::steady_clock::now() - start > slow && !is_slow.exchange(true))
      madvise(page, limit - page, MADV_NOHUGEPAGE);
  });
#endif
  return is_slow;
}

}  // namespace saturation::core
