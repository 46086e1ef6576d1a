#include "term_allocator.hpp"

#include <algorithm>

namespace saturation::plugin {

using namespace core;

TermAllocator::TermAllocator(ring host, std::size_t bytes, unsigned threads)
    : bin_(host->PolyBin), supplies_(threads, Supply(*this)), bytes_left_(bytes) {
#ifdef HAVE_OMALLOC
  constexpr std::size_t largest_region = std::size_t{64} << 20;
  saved_pages_ = om_Opts.PagesPerRegion;
  om_Opts.PagesPerRegion =
      std::max<std::size_t>(saved_pages_, std::min(bytes, largest_region) / SIZEOF_SYSTEM_PAGE);
#endif
}

TermAllocator::~TermAllocator() {
  const auto give_back = [](poly chain) {
    while (chain != nullptr) {
      poly term = std::exchange(chain, pNext(chain));
      omFreeBinAddr(term);
    }
  };
  for (const Supply& supply : supplies_) {
    give_back(supply.next_);
    std::ranges::for_each(supply.chains_, give_back);
  }
#ifdef HAVE_OMALLOC
  om_Opts.PagesPerRegion = saved_pages_;
#endif
}

/// Takes the last of a thread's chains of terms, after fetching more if there is none.
poly TermAllocator::next_chain(std::vector<poly>& chains) {
  // They are still in the second-level cache when the terms are written.
  constexpr std::size_t most_pages = 128;
  constexpr std::size_t part = std::size_t{1} << 16;  // A small answer takes single pages.
  if (chains.empty()) {
    chains.reserve(most_pages);
    std::unique_lock lock(mutex_);
    populate_ahead(lock);
    const char* const region = region_end_;
    for (std::size_t pages = std::min(1 + bytes_left_ / part, most_pages); pages > 0 && region == region_end_;
         --pages)
      chains.push_back(rest_of_page());
    std::ranges::reverse(chains);
  }
  poly chain = chains.back();
  chains.pop_back();
  return chain;
}

/// At least one term. A page links its free blocks by their first words, just as a polynomial does.
poly TermAllocator::rest_of_page() {
#ifdef HAVE_OMALLOC
  const long regions = om_Info.CurrentRegionsAlloc;
#endif
  auto* const first = static_cast<poly>(omAllocBin(bin_));
  pNext(first) = nullptr;
#ifdef HAVE_OMALLOC
  if (omBinPage page = bin_->current_page; page->current != nullptr) {
    pNext(first) = static_cast<poly>(std::exchange(page->current, nullptr));
    page->used_blocks = bin_->max_blocks - 1;  // The count leaves out the first block.
  }
  bytes_left_ -= std::min<std::size_t>(bytes_left_, SIZEOF_OM_BIN_PAGE);
  char* const place = reinterpret_cast<char*>(omGetPageOfAddr(first));
  if (om_Info.CurrentRegionsAlloc > regions && om_Opts.PagesPerRegion > saved_pages_) {
    const std::size_t region = std::size_t{om_Opts.PagesPerRegion} * SIZEOF_SYSTEM_PAGE;
    allocated_ = place;
    populated_ = page_above(place);
    region_end_ = place + region;
    // Once huge pages have come slowly they mostly stay so, and all threads would wait for the next try.
    if (left_when_slow_ && may_take_small_pages()) {
      prefer_small_pages(place, region);
    } else {
      prefer_huge_pages(place, region);
    }
  }
  if (place > allocated_ && place < region_end_) allocated_ = place;
#endif
  return first;
}

bool TermAllocator::may_take_small_pages() const {
  return left_when_slow_.value_or(bytes_left_) - bytes_left_ < most_in_small_pages;
}

/// Keeps a huge page for each thread ahead of the allocator, and no more, so that they stay in the cache.
void TermAllocator::populate_ahead(std::unique_lock<BriefMutex>& lock) {
  const std::size_t ahead = supplies_.size() * huge_page - huge_page / 2;
  if (region_end_ - populated_ >= static_cast<std::ptrdiff_t>(huge_page) &&
      populated_ - allocated_ < static_cast<std::ptrdiff_t>(std::min(ahead, bytes_left_))) {
    char* const page = std::exchange(populated_, populated_ + huge_page);
    const char* const limit = may_take_small_pages() ? region_end_ : page;
    lock.unlock();
    faults_.populate(page, limit);
    lock.lock();
    if (faults_.have_been_slow() && !left_when_slow_) left_when_slow_ = bytes_left_;
  }
}

}  // namespace saturation::plugin
