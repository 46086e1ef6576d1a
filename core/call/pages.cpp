#include "call/pages.hpp"

#include <sys/mman.h>

#include <chrono>

namespace saturation::core {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}

void prefer_small_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_NOHUGEPAGE
  madvise(memory, bytes, MADV_NOHUGEPAGE);
#endif
}

template <class Fault>
void PageFaults::watch(char* page, const char* limit, const Fault& fault) {
  // As many small pages take a millisecond or so, and a huge page that is at hand less.
  constexpr std::chrono::milliseconds slow{3};
  const auto start = std::chrono::steady_clock::now();
  fault();
  // The request waits for every thread that is populating, so it is made only once.
  if (page < limit && std::chrono::steady_clock::now() - start > slow && !have_been_slow_.exchange(true))
    prefer_small_pages(page, limit - page);
}

void PageFaults::populate([[maybe_unused]] char* page, [[maybe_unused]] const char* limit) {
#ifdef MADV_POPULATE_WRITE
  watch(page, limit, [&] { madvise(page, huge_page, MADV_POPULATE_WRITE); });
#endif
}

void PageFaults::touch(char* begin, std::size_t bytes, const char* limit) {
  constexpr std::size_t smallest_page = 4096;
  watch(page_below(begin), limit, [&] {
    for (std::size_t i = 0; i < bytes; i += smallest_page) static_cast<volatile char*>(begin)[i] = 0;
  });
}

}  // namespace saturation::core
