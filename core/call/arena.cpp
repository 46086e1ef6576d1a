#include "call/arena.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>

#include "call/rounding.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace saturation::core {
namespace {

constexpr std::size_t line = 64;
/// Fewer pages are not worth a round of the threads.
constexpr std::size_t populated_from = 4 * huge_page;
/// Some twenty microseconds in small pages, so that a thread is hardly late for a round.
constexpr std::size_t touched_piece = std::size_t{1} << 16;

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

/// What the C library holds of freed memory counts against the limits too.
void trim_heap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace

Arena::~Arena() {
  for (const Chunk& chunk : chunks_) munmap(chunk.begin, chunk.end - chunk.begin);
}

/// Room to spare costs addresses only, and lets a buffer that grows find its old pages again.
Arena::Chunk& Arena::add_chunk(std::size_t bytes) {
  constexpr std::size_t spare = 128 * huge_page;
  for (const Chunk& chunk : chunks_) await_touching(chunk.begin, chunk.end);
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

/// Up to here the chunk may get small pages.
const char* Arena::small_limit(const Chunk& chunk) const {
  return &chunk == &chunks_.front() ? std::min(chunk.end, chunk.begin + most_in_small_pages) : chunk.begin;
}

bool Arena::touch_ahead() noexcept {
  constexpr std::size_t most_ahead = 6 * huge_page;  // More are wasted as often as they are gained.
  if (!has_grown_) return false;
  std::unique_lock lock(mutex_);
  if (!has_grown_ || chunks_.empty()) return has_grown_ = false;
  Chunk& chunk = chunks_.back();
  char* const begin = std::max(chunk.populated, chunk.untouched);
  const std::size_t reach = begin + touched_piece - chunk.untouched;
  if (reach > std::min<std::uint64_t>(most_ahead, allowance_) || begin + touched_piece > chunk.end)
    return has_grown_ = false;
  chunk.populated = begin + touched_piece;
  touching_ = begin;
  const char* const limit = small_limit(chunk);
  lock.unlock();
  faults_.touch(begin, touched_piece, limit);
  touching_ = nullptr;
  return true;
}

/// Until `touch_ahead` has left this memory. It starts only on memory that has never been handed out.
void Arena::await_touching(const char* begin, const char* end) const {
  for (const char* place = touching_; place != nullptr && place < end && place + touched_piece > begin;
       place = touching_)
    std::this_thread::yield();
}

void* Arena::allocate(std::size_t bytes, Contents contents) {
  if (bytes > most_bytes) throw std::bad_alloc();
  bytes = round_up(bytes, line);
  std::unique_lock lock(mutex_);
  if ((requested_ += bytes) < huge_page) {
    // The first page can take milliseconds, which an idle thread may spend before it is needed.
    if (requested_ >= huge_page / 2 && chunks_.empty() && pool_ != nullptr && pool_->size() > 1) {
      add_chunk(huge_page);
      has_grown_ = true;
    }
    return nullptr;
  }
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
  if (dirty < bytes) has_grown_ = true;
  const std::size_t returning = std::min(dirty, trimmed_);
  trimmed_ -= returning;
  const std::size_t absent = bytes - dirty + returning;
  const bool is_allowed = absent <= allowance_;
  if (is_allowed) allowance_ -= absent;
  const bool has_help = pool_ != nullptr && pool_->can_help();
  char* const absent_from = std::max(chunk.populated, memory + dirty);
  char* const first = page_below(absent_from);
  std::size_t absent_pages = 0;
  const char* const limit = small_limit(chunk);
  if (absent_from < memory + bytes && (has_help || absent_from < limit)) {
    // Threads work a few pages ahead, or each small request would fault one in on its own.
    chunk.populated = page_above(
        memory + std::min<std::size_t>(bytes + (has_help ? populated_from : 0), chunk.end - memory));
    absent_pages = (chunk.populated - first) / huge_page;
  }
  lock.unlock();
  await_touching(memory, memory + bytes);
  // The system counts a page once it is touched, so a large part of what is left is touched at once.
  const std::size_t touched = !is_allowed && admit(memory, bytes, absent) ? bytes
                              : contents == Contents::zero                ? dirty
                                                                          : 0;
  run_on(has_help ? pool_ : nullptr, absent_pages, [&](std::size_t i, unsigned) {
    if (char* const page = first + i * huge_page; has_help || page < limit) faults_.populate(page, limit);
  });
  if (!has_help) return std::memset(memory, 0, touched);
  clear(*pool_, memory, touched);
  return memory;
}

/// Looks at the limits for a request of which `absent` bytes need pages, and takes it back if they refuse.
/// Returns whether it is a large part of what they leave.
bool Arena::admit(char* memory, std::size_t bytes, std::size_t absent) {
  constexpr std::uint64_t part = 8;  // Other allocations and other processes may take the rest meanwhile.
  try {
    const std::uint64_t allowance = spare_beyond(absent) / part;
    const std::lock_guard lock(mutex_);
    allowance_ = allowance;
    return absent > allowance;
  } catch (const std::bad_alloc&) {
    release(memory, bytes);
    trim();
    throw;
  }
}

std::uint64_t Arena::spare_beyond(std::size_t bytes) {
  if (const std::uint64_t spare = limits_.spare_memory(); spare > bytes) return spare - bytes;
  trim();
  trim_heap();
  if (const std::uint64_t spare = limits_.spare_memory(); spare > bytes) return spare - bytes;
  throw std::bad_alloc();
}

bool Arena::release(void* memory, std::size_t bytes) noexcept {
  bytes = round_up(bytes, line);
  char* const begin = static_cast<char*>(memory);
  const std::lock_guard lock(mutex_);
  const auto chunk = std::ranges::find_if(chunks_, [&](const Chunk& own) {
    return !std::less()(begin, own.begin) && std::less()(begin, own.end);
  });
  if (chunk == chunks_.end()) return false;
  auto& holes = chunk->holes;
  if (const auto next = holes.extract(begin + bytes)) bytes += next.mapped();
  if (auto before = holes.lower_bound(begin);
      before != holes.begin() && (--before)->first + before->second == begin) {
    before->second += bytes;
    return true;
  }
  try {
    holes.emplace(begin, bytes);
  } catch (const std::bad_alloc&) {
    return true;  // The hole stays unused until the arena ends.
  }
  return true;
}

void Arena::trim(ThreadPool* helpers) {
  constexpr std::size_t piece = 4 * huge_page;  // In small pages it takes a fraction of a millisecond.
  const std::lock_guard lock(mutex_);
  has_grown_ = false;
  std::vector<std::span<char>> pieces;
  std::size_t trimmed = 0;
  for (const Chunk& chunk : chunks_) {
    for (const auto& [begin, bytes] : chunk.holes) {
      char* const end = std::min(begin + bytes, page_above(std::max(chunk.untouched, chunk.populated)));
      char* const first = page_above(begin);
      if (first + huge_page > end) continue;
      for (char* next = first; next + huge_page <= end; next += pieces.back().size())
        pieces.emplace_back(next, std::min(piece, (end - next) / huge_page * huge_page));
      trimmed += std::min(end, chunk.untouched) - begin;
    }
  }
  run_on(helpers, pieces.size(),
         [&](std::size_t i, unsigned) { madvise(pieces[i].data(), pieces[i].size(), MADV_DONTNEED); });
  trimmed_ = trimmed;
}

void require_memory(std::size_t bytes) {
  if (bytes < huge_page / 2) return;
  char* const memory = map(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  munmap(memory, bytes);
  if (bytes >= unchecked_bytes) Arena().spare_beyond(bytes);
}

}  // namespace saturation::core
