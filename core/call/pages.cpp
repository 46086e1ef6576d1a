#include "call/pages.hpp"

#include <sys/mman.h>

#include <atomic>
#include <chrono>

namespace saturation::core {
namespace {

/// Calls `job(page)` for the whole huge pages between the two addresses.
template <class Job>
void for_each_page(ThreadPool* pool, char* begin, const char* end, const Job& job) {
  begin = page_above(begin);
  const std::size_t pages = begin < end ? (end - begin) / huge_page : 0;
  if (pool != nullptr) pool->run(pages, [&](std::size_t index, unsigned) { job(begin + index * huge_page); });
  for (std::size_t index = 0; pool == nullptr && index < pages; ++index) job(begin + index * huge_page);
}

}  // namespace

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
  for_each_page(pool, begin, end, [&](char* page) {
    const auto start = std::chrono::steady_clock::now();
    madvise(page, huge_page, MADV_POPULATE_WRITE);
    if (page < limit && std::chrono::steady_clock::now() - start > slow && !is_slow.exchange(true))
      madvise(page, limit - page, MADV_NOHUGEPAGE);
  });
#endif
  return is_slow;
}

void give_back(ThreadPool* pool, char* begin, const char* end) {
  for_each_page(pool, begin, end, [](char* page) { madvise(page, huge_page, MADV_DONTNEED); });
}

}  // namespace saturation::core
