#include "monomials/ring.hpp"

#include <array>
#include <numeric>
#include <span>
#include <utility>

#include "call/context.hpp"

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
};

/// Sorts by keys of which only the top `bits` bits vary.
void sort_keys(std::span<Keyed> items, unsigned bits) {
  constexpr unsigned digit = 11;
  if (items.size() < std::size_t{16} * bits) {
    std::ranges::sort(items, {}, &Keyed::key);
    return;
  }
  std::vector<Keyed> spare(items.size());
  std::span<Keyed> from = items;
  std::span<Keyed> to = spare;
  for (unsigned shift = 64 - bits; shift < 64; shift += digit, std::swap(from, to)) {
    std::array<Index, 1U << digit> places{};
    for (const Keyed& item : from) ++places[(item.key >> shift) % places.size()];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), Index{0});
    for (const Keyed& item : from) to[places[(item.key >> shift) % places.size()]++] = item;
  }
  if (from.data() != items.data()) std::ranges::copy(from, items.begin());
}

/// Has `set_keys` fill the keys in, and sorts by them. Threads take pieces, which are then merged.
template <class SetKeys>
void sort_part(std::span<Keyed> items, unsigned bits, Context* context, const SetKeys& set_keys) {
  constexpr std::size_t items_per_thread = 2000;
  const auto sort = [&](std::span<Keyed> piece) {
    set_keys(piece);
    sort_keys(piece, bits);
  };
  if (context == nullptr || context->threads() == 1 || items.size() < 2 * items_per_thread)
    return sort(items);
  const std::size_t pieces =
      std::bit_floor(std::min<std::size_t>(context->threads(), items.size() / items_per_thread));
  const auto start = [&](std::size_t piece) { return items.data() + items.size() * piece / pieces; };
  context->parallel_for(pieces, [&](std::size_t i, unsigned) { sort({start(i), start(i + 1)}); });
  for (std::size_t width = 1; width < pieces; width *= 2) {
    context->parallel_for(pieces / (2 * width), [&](std::size_t i, unsigned) {
      std::ranges::inplace_merge(start(2 * i * width), start((2 * i + 1) * width), start((2 * i + 2) * width),
                                 {}, &Keyed::key);
    });
  }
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
  const std::vector<Word> largest = lcm(monomials);
  std::vector<Keyed> items(monomials.size());
  for (Index i = 0; i < items.size(); ++i) items[i].index = i;
  std::vector<std::span<Keyed>> ties{items};
  for (std::size_t form = 0; form < ordering_.forms.size() && !ties.empty();) {
    const OrderKey packed = pack_forms(*this, largest.data(), form);
    form = packed.end;
    for (const std::span<Keyed> tie : std::exchange(ties, {})) {
      sort_part(tie, packed.bits, context, [&](std::span<Keyed> part) {
        for (Keyed& item : part)
          item.key = ~(packed.offset + dot(monomials[item.index], packed.factors.data()));
      });
      for (std::size_t begin = 0, end = 0; begin < tie.size(); begin = end) {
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
