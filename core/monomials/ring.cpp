#include "monomials/ring.hpp"

#include <array>
#include <numeric>
#include <span>
#include <utility>

#include "call/context.hpp"
#include "call/rounding.hpp"

namespace saturation::core {
namespace {

OrderKey pack_forms(const Ring& ring, const Word* largest, std::size_t begin) {
  const auto& forms = ring.ordering().forms;
  OrderKey packed{std::vector<Word>(ring.variables()), 0, 0, begin};
  for (; packed.end < forms.size(); ++packed.end) {
    Word range = 0;
    Word below_zero = 0;
    for (const auto [variable, value] : forms[packed.end]) {
      const Word reach = static_cast<Word>(std::abs(value)) * ring.exponent(largest, variable);
      range += reach;
      below_zero += value < 0 ? reach : 0;
    }
    if (range == 0) continue;
    if (packed.bits + std::bit_width(range) > 64) break;
    packed.bits += std::bit_width(range);
    packed.offset += below_zero << (64 - packed.bits);
    for (const auto [variable, value] : forms[packed.end]) {
      packed.factors[variable] += static_cast<Word>(value) << (64 - packed.bits);
    }
  }
  return packed;
}

struct Keyed {
  Word key;
  Index index;
  Index bucket;
};

/// Sorts by keys of which only the top `bits` bits vary.
void sort_keys(std::span<Keyed> items, unsigned bits) {
  constexpr unsigned widest_digit = 11;     // The counts stay in the first-level cache.
  constexpr std::size_t items_per_bit = 2;  // Fewer are sorted faster by comparisons.
  if (bits == 0) return;
  if (items.size() < items_per_bit * bits + 16) {
    std::ranges::sort(items, {}, &Keyed::key);
    return;
  }
  // A pass has about as many counts as items.
  const unsigned passes = divide_up(bits, std::min<unsigned>(std::bit_width(items.size()) - 1, widest_digit));
  const unsigned digit = divide_up(bits, passes);
  const Word mask = (Word{1} << digit) - 1;
  LargeVector<Keyed> spare(items.size());
  std::span<Keyed> from = items;
  std::span<Keyed> to = spare;
  std::array<Index, 1U << widest_digit> counts;
  const std::span<Index> places(counts.data(), mask + 1);
  for (unsigned shift = 64 - bits; shift < 64; shift += digit, std::swap(from, to)) {
    std::ranges::fill(places, 0);
    for (const Keyed& item : from) ++places[(item.key >> shift) & mask];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), Index{0});
    for (const Keyed& item : from) to[places[(item.key >> shift) & mask]++] = item;
  }
  if (from.data() != items.data()) std::ranges::copy(from, items.begin());
}

/// Gives each item the key `key_of(index)`, and sorts by those. Threads deal the items out to buckets between
/// a few sampled keys, and sort each bucket.
template <class KeyOf>
void sort_part(std::span<Keyed> items, unsigned bits, Context* context, const KeyOf& key_of) {
  constexpr std::size_t samples_per_bucket = 16;  // Buckets then differ by about a quarter.
  const std::size_t count =
      context == nullptr || context->threads() == 1
          ? 1
          : std::bit_floor(std::min(std::size_t{4} * context->threads(), items.size() / light_grain));
  if (count <= 1) {
    for (Keyed& item : items) item.key = key_of(item.index);
    return sort_keys(items, bits);
  }
  std::vector<Word> samples(count * samples_per_bucket);
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = key_of(items[i * items.size() / samples.size()].index);
  std::ranges::sort(samples);
  const auto part_of = [&](std::size_t part) {
    return std::span(items.data() + items.size() * part / count,
                     items.data() + items.size() * (part + 1) / count);
  };
  std::vector<std::vector<Index>> places(count);  // For each part and bucket.
  context->parallel_for(count, [&](std::size_t part, unsigned) {
    places[part].resize(count);
    for (Keyed& item : part_of(part)) {
      item = {key_of(item.index), item.index, 0};
      for (Index step = count / 2; step > 0; step /= 2)
        item.bucket += item.key >= samples[(item.bucket + step) * samples_per_bucket] ? step : 0;
      ++places[part][item.bucket];
    }
  });
  Index end = 0;
  for (std::size_t bucket = 0; bucket < count; ++bucket) {
    for (std::vector<Index>& own : places) end += std::exchange(own[bucket], end);
  }
  LargeVector<Keyed> dealt(items.size(), context->arena());
  context->parallel_for(count, [&](std::size_t part, unsigned) {
    for (const Keyed& item : part_of(part)) dealt[places[part][item.bucket]++] = item;
  });
  context->parallel_for(count, [&](std::size_t bucket, unsigned) {
    const Index begin = bucket == 0 ? 0 : places.back()[bucket - 1];
    const std::span<Keyed> own = items.subspan(begin, places.back()[bucket] - begin);
    std::copy_n(dealt.data() + begin, own.size(), own.begin());
    sort_keys(own, bits);
  });
}

}  // namespace

bool Ring::less(const Word* left, const Word* right) const {
  for (const Ordering::Form& form : ordering_.forms) {
    Degree difference = 0;
    for (const auto [variable, value] : form) {
      difference += value * (Degree{exponent(left, variable)} - exponent(right, variable));
    }
    if (difference != 0) return difference < 0;
  }
  return false;
}

OrderKey Ring::order_key(std::size_t first) const {
  std::vector<Index> all(variables());
  std::iota(all.begin(), all.end(), 0);
  return pack_forms(*this, mask(all).data(), first);
}

Index Ring::first_below(const MonomialList& monomials, const Word* monomial) const {
  Index begin = 0;
  for (Index end = monomials.size(); begin < end;) {
    const Index middle = std::midpoint(begin, end);
    if (less(monomials[middle], monomial)) {
      end = middle;
    } else {
      begin = middle + 1;
    }
  }
  return begin;
}

std::vector<Index> Ring::descending(const MonomialList& monomials, Context* context) const {
  constexpr std::size_t few = 12;
  std::vector<Index> order(monomials.size());
  if (order.size() <= few) {
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order,
                      [&](Index left, Index right) { return less(monomials[right], monomials[left]); });
    return order;
  }
  std::vector<Word> largest = one();
  LargeVector<Keyed> items(monomials.size(), context != nullptr ? context->arena() : nullptr);
  std::mutex mutex;
  in_ranges(context, items.size(), 4 * light_grain, [&](std::size_t begin, std::size_t end) {
    std::vector<Word> own = one();
    for (Index i = begin; i < end; ++i) items[i].index = i;
    // This bound is less than twice the largest exponent, and takes no comparisons.
    for (std::size_t w = 0; w < words(); ++w) {
      Word seen = 0;
      for (Index i = begin; i < end; ++i) seen |= monomials[i][w];
      own[w] = seen;
    }
    const std::lock_guard lock(mutex);
    lcm(own.data(), largest.data(), largest.data());
  });
  std::vector<std::span<Keyed>> ties{items};
  for (std::size_t form = 0; form < ordering_.forms.size() && !ties.empty();) {
    const OrderKey packed = pack_forms(*this, largest.data(), form);
    form = packed.end;
    for (const std::span<Keyed> tie : std::exchange(ties, {})) {
      sort_part(tie, packed.bits, context,
                [&](Index index) { return ~(packed.offset + dot(monomials[index], packed.factors.data())); });
      for (std::size_t begin = 0, end = 0; form < ordering_.forms.size() && begin < tie.size(); begin = end) {
        while (end < tie.size() && tie[end].key == tie[begin].key) ++end;
        if (end - begin > 1) ties.push_back(tie.subspan(begin, end - begin));
      }
    }
  }

  std::ranges::transform(items, order.begin(), &Keyed::index);
  return order;
}

bool Ring::is_graded() const {
  return !ordering_.forms.empty() && ordering_.forms.front() == form_of(weights_) &&
         std::ranges::count(weights_, 0) == (is_extended() ? 1 : 0);
}

Ring Ring::ending_in(std::size_t last, Weights weights) const {
  if (is_extended()) weights[extension_.variable] = 0;
  Ordering ordering = reverse_lexicographic_ending_in(weights, last);
  if (is_extended()) {
    std::erase(ordering.forms, Ordering::Form{{extension_.variable, -1}});
    ordering.forms.push_back({{extension_.variable, 1}});
  }
  return reordered(std::move(ordering), std::move(weights));
}

MonomialList Ring::units() const {
  MonomialList all = list(rank_);
  for (Index component = 0; component < rank_ && is_module(); ++component)
    set_component(all[component], 0, component, rank_);
  return all;
}

Ring Ring::with_eliminated(const Weights& weights) const {
  Ordering ordering;
  Weights all = weights_;
  for (const Degree weight : weights) {
    ordering.forms.push_back({{static_cast<Index>(all.size()), 1}});
    all.push_back(weight);
  }
  ordering.forms.insert(ordering.forms.end(), ordering_.forms.begin(), ordering_.forms.end());
  return reordered(std::move(ordering), std::move(all));
}

Ring Ring::homogenised() const {
  Weights all = weights_;
  all.push_back(1);
  return reordered(refined(form_of(all), ordering_), all);
}

}  // namespace saturation::core
