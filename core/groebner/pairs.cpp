#include "groebner/pairs.hpp"

#include <numeric>

namespace saturation::core {

Pairs::Pairs(Context& context, const Ring& ring, std::vector<Index> components)
    : context_(context),
      ring_(ring),
      largest_(ring.one()),
      mask_of_(ring, largest_.data()),
      leads_(ring.list()),
      active_leads_(ring.list()) {
  if (ring.is_module()) components.insert(components.end(), {0, 1});
  components_ = ring.mask(components);
}

void Pairs::fit_masks(const MonomialList& leads) {
  const std::vector<Word> largest = ring_.lcm(leads);
  if (ring_.divides(largest.data(), largest_.data())) return;
  ring_.lcm(largest.data(), largest_.data(), largest_.data());
  mask_of_ = DivisibilityMasks(ring_, largest_.data());
  const std::vector<bool> used = in_use();
  for (std::size_t i = 0; i < masks_.size(); ++i) masks_[i] = used[i] ? mask_of_(leads_[i]) : 0;
  for (std::size_t i = 0; i < active_.size(); ++i) active_gaps_[i] = ~masks_[active_[i]];
  for (std::size_t i = 0; i < pairs_.size(); ++i) pair_gaps_[i] = gaps_of(pairs_[i]);
}

void Pairs::append(const std::vector<Pair>& pairs) {
  pairs_.insert(pairs_.end(), pairs.begin(), pairs.end());
  for (const Pair& pair : pairs) pair_gaps_.push_back(gaps_of(pair));
}

void Pairs::insert(const MonomialList& leads, const std::vector<Traits>& traits, bool with_pairs) {
  fit_masks(leads);
  std::vector<std::size_t> earlier_pairs;
  // Elements enter in groups, whose pairs threads can seek side by side. A group takes some milliseconds.
  constexpr std::size_t tests_at_once = 1U << 21;
  constexpr std::size_t largest_group = 512;
  for (std::size_t i = 0; i < leads.size();) {
    const std::size_t first = active_.size();
    const std::size_t end =
        std::min(leads.size(), i + std::min(1 + tests_at_once / (first + 1), largest_group));
    for (; i < end; ++i) {
      const Index element = leads_.size();
      leads_.push_back(leads[i]);
      masks_.push_back(mask_of_(leads[i]));
      families_.push_back(traits[i].families);
      ecarts_.push_back(traits[i].ecart);
      if ((traits[i].families & monomials) == 0) polynomials_.push_back(element);
      active_.push_back(element);
      active_leads_.push_back(leads[i]);
      active_gaps_.push_back(~masks_.back());
    }
    if (with_pairs) add_pairs(first, earlier_pairs);
  }
  drop_chained_pairs(earlier_pairs);
}

/// Tests each of the last elements against as many pairs as there were before it. No test depends on another.
void Pairs::drop_chained_pairs(const std::vector<std::size_t>& earlier_pairs) {
  if (earlier_pairs.empty()) return;
  constexpr std::size_t stretch = 2048;  // Their masks stay in the first-level cache for all the elements.
  constexpr std::size_t tests_per_thread = 40000;  // Some ten microseconds.
  const Index first = leads_.size() - earlier_pairs.size();
  const auto drop = [&](std::size_t begin, std::size_t end) {
    for (; begin < end; begin += stretch) {
      context_.check_interrupt();
      for (std::size_t i = earlier_pairs.size(); i-- > 0 && earlier_pairs[i] > begin;)
        drop_chained_pairs(first + i, begin, std::min({end, begin + stretch, earlier_pairs[i]}));
    }
  };
  constexpr std::size_t least_pairs = 32;  // A few vectors of masks.
  context_.parallel_ranges(earlier_pairs.back(),
                           std::max(least_pairs, tests_per_thread / earlier_pairs.size()), drop);
}

/// A pair follows from the two that its elements form with a later one, if their lcms divide its own
/// properly.
void Pairs::drop_chained_pairs(Index element, std::size_t begin, std::size_t end) {
  const Word* const lead = leads_[element];
  for (std::size_t i = begin; (i = find_disjoint(pair_gaps_.data(), i, end, masks_[element])) < end; ++i) {
    const Word* const first = leads_[pairs_[i].first];
    const Word* const second = leads_[pairs_[i].second];
    Word outside = 0;
    Word first_differs = 0;
    Word second_differs = 0;
    for (std::size_t w = 0; w < ring_.words(); ++w) {
      const Word lcm = second[w] + ring_.excess(first[w], second[w]);
      outside |= ring_.excess(lead[w], lcm);
      first_differs |= lcm ^ (lead[w] + ring_.excess(first[w], lead[w]));
      second_differs |= lcm ^ (lead[w] + ring_.excess(second[w], lead[w]));
    }
    if (outside != 0 || first_differs == 0 || second_differs == 0) continue;
    pairs_[i].degree = no_degree;
    pair_gaps_[i] = ~Word{0};
  }
}

/// Collects the active elements with their quotients lcm / lead. Only minimal quotients matter. Most of those
/// are variables, and a variable rules out all its multiples at once, so the list stays short.
template <std::size_t Words>
void Pairs::find_partners(std::size_t position, Partners& partners) const {
  auto& [elements, quotients] = partners;
  const Index element = active_[position];
  const Word* const lead = leads_[element];
  const Word mask = masks_[element];
  const std::size_t words = Words != 0 ? Words : ring_.words();
  const Monomials monomials = ring_;
  const Word units = monomials.guards() >> (monomials.bits() - 1);
  std::vector<Word> excluded(words);
  for (std::size_t w = 0; w < words; ++w) excluded[w] = components_[w];
  for (std::size_t i = position; i-- > 0;) {
    // A coprime lead forms no pair, and its quotient divides no other.
    if ((~active_gaps_[i] & mask) == 0) continue;
    const Word* const other = active_leads_[0] + i * words;
    Word clash = 0;
    for (std::size_t w = 0; w < words; ++w) clash |= monomials.excess(other[w], lead[w]) & excluded[w];
    if (clash != 0 || retired_by_[i] < element) continue;
    Word* const quotient = quotients.append();
    elements.push_back(active_[i]);
    unsigned bits = 0;
    for (std::size_t w = 0; w < words; ++w) {
      quotient[w] = monomials.excess(other[w], lead[w]);
      bits += quotient[w] == 0 ? 0 : (std::has_single_bit(quotient[w]) && (quotient[w] & units) != 0 ? 1 : 2);
    }
    if (bits != 1) continue;
    for (std::size_t w = 0; w < words; ++w)
      excluded[w] |= (quotient[w] << (monomials.bits() - 1)) - quotient[w];
    // Earlier candidates that this variable divides go now.
    std::size_t kept = 0;
    for (std::size_t j = 0; j < elements.size(); ++j) {
      if (j + 1 < elements.size() && monomials.divides(quotient, quotients[j])) continue;
      elements[kept] = elements[j];
      std::copy_n(quotients[j], words, quotients[kept++]);
    }
    elements.resize(kept);
    quotients.resize(kept);
  }
}

/// Those that the active element at this position forms with earlier ones. Any thread may call it.
std::vector<Pairs::Pair> Pairs::pairs_of(Context& context, std::size_t position, Partners& partners) const {
  auto& [elements, quotients] = partners;
  elements.clear();
  quotients.resize(0);
  const Index element = active_[position];
  const Word* const lead = leads_[element];
  // Monomials form no pairs with each other. Where they are nearly all, it is cheaper not to look at them,
  // although they could rule out some of the other pairs.
  constexpr std::size_t monomials_per_polynomial = 256;
  if ((families_[element] & monomials) != 0 && polynomials_.size() * monomials_per_polynomial < position) {
    for (const Index other : polynomials_) {
      Word* const quotient = quotients.append();
      ring_.excess(leads_[other], lead, quotient);
      const std::size_t place = std::ranges::lower_bound(active_, other) - active_.begin();
      if (place < position && active_[place] == other && retired_by_[place] >= element &&
          ring_.coprime(quotient, components_.data()))
        elements.push_back(other);
      quotients.resize(elements.size());
    }
  } else {
    context.charge(Cost::mask, 3 * position * std::min<std::size_t>(ring_.words(), 8));
    const std::size_t words = ring_.words();
    words == 1   ? find_partners<1>(position, partners)
    : words == 2 ? find_partners<2>(position, partners)
                 : find_partners<0>(position, partners);
  }
  const Degree degree = ring_.degree(lead);
  std::vector<Pair> pairs;
  for (const Index i : minimal_generators(context, ring_, quotients)) {
    const Index partner = elements[i];
    const bool coprime = ring_.equal(quotients[i], leads_[partner]);
    if (coprime || (families_[partner] & families_[element]) != 0) continue;
    pairs.push_back({partner, element,
                     degree + ring_.degree(quotients[i]) + std::max(ecarts_[partner], ecarts_[element])});
  }
  return pairs;
}

/// The result is that of the active elements from `first` on entering one after another. Notes how many pairs
/// there were before each.
void Pairs::add_pairs(std::size_t first, std::vector<std::size_t>& earlier_pairs) {
  const std::size_t count = active_.size() - first;
  context_.charge(Cost::mask, count * (600 + pairs_.size() + active_.size()));
  mark_retired(first);
  std::vector<std::vector<Pair>> found(count);
  context_.charged_ranges(count, 4 * light_grain / (first + 200),
                          [&](Context& own, std::size_t begin, std::size_t end) {
                            Partners partners{{}, ring_.list()};
                            for (std::size_t i = begin; i < end; ++i)
                              found[i] = pairs_of(own, first + i, partners);
                          });
  for (const std::vector<Pair>& pairs : found) {
    earlier_pairs.push_back(pairs_.size());
    append(pairs);
  }
  drop_retired();
}

void Pairs::mark_retired(std::size_t first) {
  retired_by_.assign(active_.size(), no_index);
  const std::size_t grain = 16 * light_grain / (active_.size() - first);
  context_.parallel_ranges(active_.size(), grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t position = std::max(first, begin); position < active_.size(); ++position) {
      const std::size_t stop = std::min(end, position);
      const Word mask = ~active_gaps_[position];
      for (std::size_t i = begin; (i = find_disjoint(active_gaps_.data(), i, stop, mask)) < stop; ++i) {
        if (retired_by_[i] == no_index && ring_.divides(active_leads_[position], active_leads_[i]))
          retired_by_[i] = active_[position];
      }
    }
  });
}

void Pairs::drop_retired() {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < active_.size(); ++i) {
    if (retired_by_[i] != no_index || kept++ == i) continue;
    active_[kept - 1] = active_[i];
    active_gaps_[kept - 1] = active_gaps_[i];
    std::copy_n(active_leads_[i], ring_.words(), active_leads_[kept - 1]);
  }
  active_.resize(kept);
  active_gaps_.resize(kept);
  active_leads_.resize(kept);
}

std::vector<bool> Pairs::in_use() const {
  std::vector<bool> used(leads_.size());
  for (const Index element : active_) used[element] = true;
  for (const Pair& pair : pairs_) {
    if (pair.degree != no_degree) used[pair.first] = used[pair.second] = true;
  }
  return used;
}

Degree Pairs::least_degree() const {
  Degree least = no_degree;
  for (const Pair& pair : pairs_) least = std::min(least, pair.degree);
  return least;
}

std::size_t Pairs::count(Degree degree) const {
  return std::ranges::count(pairs_, degree, &Pair::degree);
}

std::vector<Pairs::Pair> Pairs::take(Degree degree) {
  std::vector<Pair> taken;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < pairs_.size(); ++i) {
    if (pairs_[i].degree == no_degree) continue;
    if (pairs_[i].degree <= degree) {
      taken.push_back(pairs_[i]);
    } else {
      pairs_[kept] = pairs_[i];
      pair_gaps_[kept++] = pair_gaps_[i];
    }
  }
  pairs_.resize(kept);
  pair_gaps_.resize(kept);
  return taken;
}

}  // namespace saturation::core
