// How fresh memory gets its pages. Nothing here changes its content, or any result.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace saturation::core {

constexpr std::size_t huge_page = std::size_t{2} << 20;
/// About so much is to be had in the small pages that a system has lying between those in use.
constexpr std::size_t most_in_small_pages = 128 * huge_page;

/// The first address from this one on at which a huge page starts.
inline char* page_above(char* address) {
  return address + -reinterpret_cast<std::uintptr_t>(address) % huge_page;
}

/// The start of the huge page that holds this address.
inline char* page_below(char* address) {
  return address - reinterpret_cast<std::uintptr_t>(address) % huge_page;
}

/// These ask the system for pages of one size, if it has the choice.
void prefer_huge_pages(void* memory, std::size_t bytes);
void prefer_small_pages(void* memory, std::size_t bytes);

/// Faults fresh memory in, from any thread. Huge pages come slower than small ones where the system must
/// first compact its memory, or fetch them back from a hypervisor. When the first one below its `limit` does,
/// this asks for small pages up to there.
class PageFaults {
 public:
  /// The huge page that starts here, if the system can.
  void populate(char* page, const char* limit);
  /// Some memory that no other thread uses. That is slower for each byte, but lets other threads change the
  /// process's mappings meanwhile.
  void touch(char* begin, std::size_t bytes, const char* limit);

  [[nodiscard]] bool have_been_slow() const { return have_been_slow_; }

 private:
  template <class Fault>
  void watch(char* page, const char* limit, const Fault& fault);

  std::atomic<bool> have_been_slow_ = false;
};

}  // namespace saturation::core
