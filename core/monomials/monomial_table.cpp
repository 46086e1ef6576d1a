#include "monomials/monomial_table.hpp"

#include <array>

#include "call/context.hpp"

namespace saturation::core {
namespace {

Index read_slot(const Index& slot) {
  return std::atomic_ref(const_cast<Index&>(slot)).load(std::memory_order_acquire);
}

bool are_equal(const Word* left, const Word* right, std::size_t words) {
  Word difference = 0;
  for (std::size_t i = 0; i < words; ++i) difference |= left[i] ^ right[i];
  return difference == 0;
}

/// Returns what the slot held.
Index fill_if_empty(Index& slot, Index index) {
  Index held = read_slot(slot);
  if (held == no_index) std::atomic_ref(slot).compare_exchange_strong(held, index);
  return held;
}

/// Starts to withdraw the slot from the caches of other cores. For plain x86-64, compilers would only fetch a
/// shared copy.
void take_over(Index& slot) {
#ifdef __x86_64__
  __asm__("prefetchw %0" : : "m"(slot));
#else
  __builtin_prefetch(&slot, 1);
#endif
}

}  // namespace

std::size_t MonomialTable::slot_of(const Word* monomial) const {
  const std::size_t words = monomials_.words();
  for (std::size_t slot = first_slot(hash(monomial, words));; slot = (slot + 1) & (slots_.size() - 1)) {
    if (slots_[slot] == no_index || are_equal(monomials_[slots_[slot]], monomial, words)) return slot;
  }
}

void MonomialTable::reserve(std::size_t count, Context* context) {
  if (count >= (1U << 30)) {
    throw Error(Error::Kind::limit,
                "a matrix needs more than 2^30 monomials; try another method or ordering");
  }
  if (has_room_for(count)) return;
  shift_ = 64 - std::bit_width(slots_for(count)) - (count < (1U << 12) ? 1 : 0);
  slots_.clear();
  slots_.resize(std::size_t{1} << (64 - shift_));
  in_ranges(context, slots_.size(), 16 * light_grain, [&](std::size_t begin, std::size_t end) {
    std::fill(slots_.data() + begin, slots_.data() + end, no_index);
  });
  monomials_.reserve(slots_.size() / 3 + 1);
  in_ranges(context, size(), light_grain, [&](std::size_t begin, std::size_t end) {
    for (Index index = begin; index < end; ++index) {
      std::size_t slot = first_slot(hash(monomials_[index], monomials_.words()));
      while (fill_if_empty(slots_[slot], index) != no_index) slot = (slot + 1) & (slots_.size() - 1);
    }
  });
}

Index MonomialTable::add(const Word* monomial, std::size_t slot) {
  if (!has_room_for(size())) {
    reserve(size());
    slot = slot_of(monomial);
  }
  const Index index = size();
  slots_[slot] = index;
  monomials_.push_back(monomial);
  return index;
}

/// Returns how many are missing, whose numbers are then `claimed` or more.
template <std::size_t Words>
std::size_t MonomialTable::find_products(Products run) const {
  auto [multiplier, factors, count, numbers] = run;
  const std::size_t words = Words != 0 ? Words : monomials_.words();
  const Word base = hash(multiplier, words);
  const Word* const stored = monomials_[0];
  const Index* const slots = slots_.data();
  const std::size_t last_slot = slots_.size() - 1;
  const std::size_t last = size();
  std::size_t missing = 0;
  // In a table that has outgrown the cache, the first slots and their monomials are fetched for a whole
  // stretch, before any branch depends on them.
  constexpr std::size_t stretch = 64;
  const bool is_large = slots_.size() > (1U << 17);
  std::array<Index, stretch> first_slots;
  for (std::size_t begin = 0; begin < count; begin += stretch, numbers += stretch) {
    const std::size_t length = std::min(stretch, count - begin);
    for (std::size_t i = 0; i < length; ++i)
      first_slots[i] = first_slot(base + hash(factors + i * words, words));
    for (std::size_t i = 0; is_large && i < length; ++i)
      __builtin_prefetch(stored + std::min<std::size_t>(read_slot(slots[first_slots[i]]), last) * words);
    for (std::size_t i = 0; i < length; ++i, factors += words) {
      for (std::size_t slot = first_slots[i];; slot = (slot + 1) & last_slot) {
        const Index index = numbers[i] = read_slot(slots[slot]);
        if (index >= claimed) {
          ++missing;
          break;
        }
        Word difference = 0;
        for (std::size_t w = 0; w < words; ++w)
          difference |= stored[index * words + w] ^ (factors[w] + multiplier[w]);
        if (difference == 0) break;
      }
    }
  }
  return missing;
}

/// Numbers the products that are there, and calls `visit(write, number)` for the others, where `write(place)`
/// makes the product.
template <class Visit>
void MonomialTable::for_each_missing(const Products& run, const Visit& visit) const {
  const std::size_t words = monomials_.words();
  std::size_t missing = words == 1   ? find_products<1>(run)
                        : words == 2 ? find_products<2>(run)
                        : words == 3 ? find_products<3>(run)
                                     : find_products<0>(run);
  for (std::size_t i = 0; missing > 0; ++i) {
    if (run.numbers[i] < claimed) continue;
    --missing;
    const auto write = [&](Word* place) {
      for (std::size_t w = 0; w < words; ++w) place[w] = run.multiplier[w] + run.factors[i * words + w];
    };
    visit(write, run.numbers[i]);
  }
}

/// The new monomials of one thread. It claims their slots, and then takes all their numbers at once, so that
/// threads seldom meet at the counter.
class MonomialTable::Arrivals {
 public:
  struct alignas(64) Counter {
    std::atomic<std::size_t> size;
    std::atomic<std::size_t> promised;  ///< The size, and the monomials that threads are about to insert.
  };

  Arrivals(MonomialTable& table, Counter& counter)
      : table_(table), counter_(counter), monomials_(table.monomials_.words()) {}

  [[nodiscard]] std::size_t size() const { return arrivals_.size(); }

  /// `write(place)` makes the monomial.
  template <class Write>
  void append(const Write& write, Index& number) {
    monomials_.resize_unset(size() + 1);
    Word* const monomial = monomials_[size()];
    write(monomial);
    const std::size_t slot = table_.first_slot(hash(monomial, monomials_.words()));
    take_over(table_.slots_[slot]);
    arrivals_.push_back({&number, slot});
  }

  /// False if the table lacks room.
  bool insert() {
    const std::size_t count = size();
    if (count == 0) return true;
    if ((counter_.promised += count) > table_.size()) return false;
    std::size_t inserted = 0;
    for (int attempt = 0; size() > 0; ++attempt) {
      if (attempt > 1) std::this_thread::yield();  // The thread that has a claim may be waiting for a core.
      inserted += insert_unclaimed();
    }
    counter_.promised -= count - inserted;
    return true;
  }

 private:
  struct Arrival {
    Index* number;
    std::size_t slot;  ///< The first that may hold it.
  };

  /// A monomial that meets a claim waits for the next attempt, since the claim may be for the same.
  std::size_t insert_unclaimed() {
    const std::size_t words = monomials_.words();
    claims_.clear();
    claims_.reserve(size());  // Nothing may throw while others wait for a claim.
    for (std::size_t i = 0; i < size(); ++i) {
      for (auto& [number, slot] = arrivals_[i];; slot = (slot + 1) & (table_.slots_.size() - 1)) {
        const Index index = fill_if_empty(table_.slots_[slot], claimed);
        if (index == no_index) claims_.push_back(i);
        *number = std::min(index, claimed);
        if (index >= claimed || are_equal(monomials_[i], table_[index], words)) break;
      }
    }
    Index index = counter_.size.fetch_add(claims_.size());
    for (const std::size_t i : claims_) {
      const auto [number, slot] = arrivals_[i];
      for (std::size_t w = 0; w < words; ++w) table_.monomials_[index][w] = monomials_[i][w];
      std::atomic_ref(table_.slots_[slot]).store(*number = index++, std::memory_order_release);
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      if (*arrivals_[i].number != claimed) continue;
      if (kept < i) std::copy_n(monomials_[i], words, monomials_[kept]);
      arrivals_[kept++] = arrivals_[i];
    }
    arrivals_.resize(kept);
    return claims_.size();
  }

  MonomialTable& table_;
  Counter& counter_;
  MonomialList monomials_;
  std::vector<Arrival> arrivals_;
  std::vector<std::size_t> claims_;  ///< The arrivals that hold their slots.
};

void MonomialTable::insert_products(Context& context, LargeVector<Products>& runs) {
  constexpr std::size_t arrivals_at_once = 64;  // Until they are inserted, other threads miss them too.
  std::atomic<std::size_t> count = 0;
  std::atomic<bool> has_long_runs = false;
  context.parallel_ranges(runs.size(), 2 * light_grain, [&](std::size_t first, std::size_t end) {
    std::size_t own = 0;
    for (std::size_t i = first; i < end; ++i) {
      own += runs[i].count;
      if (runs[i].count > longest_run) has_long_runs.store(true, std::memory_order_relaxed);
    }
    count += own;
  });
  // Long runs are cut, so that threads can share them and an interrupt need not wait.
  for (std::size_t i = 0; has_long_runs && i < runs.size(); ++i) {
    const Products run = runs[i];
    if (run.count <= longest_run) continue;
    runs[i].count = longest_run;
    runs.push_back({run.multiplier, run.factors + longest_run * monomials_.words(), run.count - longest_run,
                    run.numbers + longest_run});
  }
  const std::size_t grain = runs.size() * light_grain / (count + 1);
  while (context.threads() > 1 && count >= 4 * light_grain && runs.size() > 1) {
    // The list is stretched to the room that the slots have, and cut back afterwards.
    Arrivals::Counter counter{size(), size()};
    monomials_.resize_unset(std::max(size(), slots_.size() / 3));
    std::atomic<bool> is_full = false;
    context.parallel_ranges(runs.size(), grain, [&](std::size_t first, std::size_t end) {
      Arrivals arrivals(*this, counter);
      for (std::size_t i = first; i < end && !is_full; ++i) {
        context.check_interrupt();
        for_each_missing(runs[i], [&](const auto& write, Index& number) { arrivals.append(write, number); });
        if (arrivals.size() < arrivals_at_once && i + 1 < end) continue;
        if (!arrivals.insert()) return void(is_full = true);
        for (; first <= i; ++first) runs[first].count = 0;
      }
    });
    const std::size_t room = size();
    monomials_.resize(counter.size);
    reserve(is_full ? room + longest_run : size(), &context);
    if (!is_full) runs.clear();
    std::erase_if(runs, [](const Products& run) { return run.count == 0; });
  }
  product_.resize(monomials_.words());
  for (const Products& run : runs) {
    context.check_interrupt();
    for_each_missing(run, [&](const auto& write, Index& number) {
      write(product_.data());
      number = insert(product_.data());
    });
  }
  runs.clear();
}

}  // namespace saturation::core
