#include "call/arena.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace saturation {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;
/// Fewer pages are not worth a round of the threads.
constexpr std::size_t populated_from = 4 * huge_page;

char* page_above(char* address) {
  return address + -reinterpret_cast<std::uintptr_t>(address) % huge_page;
}

char* map(std::size_t bytes) {
  void* const memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return memory == MAP_FAILED ? nullptr : static_cast<char*>(memory);
}

/// Whole huge pages, or null.
char* map_aligned(std::size_t bytes) {
  char* const mapped = map(bytes + huge_page);
  if (mapped == nullptr) return nullptr;
  char* const begin = page_above(mapped);
  if (begin > mapped) munmap(mapped, begin - mapped);
  munmap(begin + bytes, mapped + huge_page - begin);
  prefer_huge_pages(begin, bytes);
  return begin;
}

void clear(ThreadPool& pool, char* memory, std::size_t bytes) {
  constexpr std::size_t piece = std::size_t{1} << 17;  // Takes about ten times as long as handing it out.
  pool.run((bytes + piece - 1) / piece, [&](std::size_t i, unsigned) {
    std::memset(memory + i * piece, 0, std::min(piece, bytes - i * piece));
  });
}

}  // namespace

Arena::~Arena() {
  for (const Chunk& chunk : chunks_) munmap(chunk.begin, chunk.end - chunk.begin);
}

/// Room to spare costs addresses only, and lets a buffer that grows find its old pages again.
Arena::Chunk& Arena::add_chunk(std::size_t bytes) {
  constexpr std::size_t spare = 128 * huge_page;
  std::erase_if(chunks_, [](const Chunk& chunk) {
    return chunk.holes.size() == 1 && chunk.begin + chunk.holes.begin()->second == chunk.end &&
           munmap(chunk.begin, chunk.end - chunk.begin) == 0;
  });
  const std::size_t least = (bytes + huge_page - 1) / huge_page * huge_page;
  for (const std::size_t size : {2 * least + spare, least}) {
    Chunk chunk{};
    chunks_.reserve(chunks_.size() + 1);
    auto hole = chunk.holes.extract(chunk.holes.emplace(nullptr, size).first);
    if ((hole.key() = chunk.begin = chunk.untouched = map_aligned(size)) == nullptr) continue;
    chunk.populated = chunk.begin;
    chunk.end = chunk.begin + size;
    chunk.holes.insert(std::move(hole));
    return chunks_.emplace_back(std::move(chunk));
  }
  throw std::bad_alloc();
}

void* Arena::allocate(std::size_t bytes) {
  std::unique_lock lock(mutex_);
  if ((requested_ += bytes) < huge_page) return nullptr;
  const auto fits = [&](const auto& hole) { return hole.second >= bytes; };
  const auto found = std::ranges::find_if(
      chunks_, [&](const Chunk& chunk) { return std::ranges::any_of(chunk.holes, fits); });
  Chunk& chunk = found != chunks_.end() ? *found : add_chunk(bytes);
  auto hole = chunk.holes.extract(std::ranges::find_if(chunk.holes, fits));
  char* const memory = hole.key();
  hole.key() += bytes;
  if ((hole.mapped() -= bytes) > 0) chunk.holes.insert(std::move(hole));
  const std::size_t dirty = std::min<std::size_t>(bytes, chunk.untouched - memory);
  chunk.untouched = std::max(chunk.untouched, memory + bytes);
  if (pool_ == nullptr || !pool_->can_help()) {
    lock.unlock();
    return std::memset(memory, 0, dirty);
  }
  // A few pages ahead, or each small request would fault one in on its own.
  char* const first = std::max(chunk.populated, memory + dirty);
  if (first < memory + bytes)
    chunk.populated = page_above(memory + std::min<std::size_t>(bytes + populated_from, chunk.end - memory));
  const std::size_t fresh = std::max(chunk.populated, first) - first;
  lock.unlock();
  populate(*pool_, first, fresh);
  clear(*pool_, memory, dirty);
  return memory;
}

void Arena::release(void* memory, std::size_t bytes) noexcept {
  char* const begin = static_cast<char*>(memory);
  const std::lock_guard lock(mutex_);
  auto& holes = std::ranges::find_if(chunks_, [&](const Chunk& chunk) {
                  return chunk.begin <= begin && begin < chunk.end;
                })->holes;
  if (const auto next = holes.extract(begin + bytes)) bytes += next.mapped();
  if (auto before = holes.lower_bound(begin);
      before != holes.begin() && (--before)->first + before->second == begin) {
    before->second += bytes;
    return;
  }
  try {
    holes.emplace(begin, bytes);
  } catch (const std::bad_alloc&) {
    return;  // The hole stays unused until the arena ends.
  }
}

void Arena::trim() {
  const std::lock_guard lock(mutex_);
  for (const Chunk& chunk : chunks_) {
    for (const auto& [begin, bytes] : chunk.holes) {
      char* const first = page_above(begin);
      if (first + huge_page <= begin + bytes)
        madvise(first, (begin + bytes - first) / huge_page * huge_page, MADV_DONTNEED);
    }
  }
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}

void populate([[maybe_unused]] ThreadPool& pool, [[maybe_unused]] void* memory,
              [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  if (pool.size() == 1 || bytes < populated_from) return;
  char* const first = page_above(static_cast<char*>(memory));
  pool.run((static_cast<char*>(memory) + bytes - first) / huge_page, [&](std::size_t page, unsigned) {
    madvise(first + page * huge_page, huge_page, MADV_POPULATE_WRITE);
  });
#endif
}

void require_memory(std::size_t bytes) {
  if (bytes < huge_page / 2) return;
  char* const memory = map(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  munmap(memory, bytes);
}

}  // namespace saturation
