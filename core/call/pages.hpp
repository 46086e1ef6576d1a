// How fresh memory gets its pages. Nothing here changes its content, or any result.
#pragma once

#include <cstddef>
#include <cstdint>

#include "call/thread_pool.hpp"

namespace saturation::core {

constexpr std::size_t huge_page = std::size_t{2} << 20;
/// About so much is to be had in the small pages that a system has lying between those in use.
constexpr std::size_t most_in_small_pages = 128 * huge_page;

/// The first address from this one on at which a huge page starts.
inline char* page_above(char* address) {
  return address + -reinterpret_cast<std::uintptr_t>(address) % huge_page;
}

/// Asks the system to back this memory with huge pages, if it can.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Faults this memory in, with all threads of the pool unless that is null, if the system can. Huge pages
/// come slower than small ones where the system must first compact its memory, or fetch them back from a
/// hypervisor. Once one below `limit` does, it asks for small pages up to there, and returns true.
bool populate(ThreadPool* pool, char* begin, const char* end, const char* limit);

}  // namespace saturation::core
