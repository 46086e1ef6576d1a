#include "groebner/halves.hpp"

namespace saturation::core {
namespace {

/// The elements of the numbered pairs, once each and the last first. Sorts the numbers.
void list_elements(const std::vector<Pairs::Pair>& pairs, std::vector<Index>& numbers,
                   std::vector<Index>& elements) {
  std::ranges::sort(numbers);
  elements.clear();
  for (const Index number : numbers) {
    for (const Index element : {pairs[number].first, pairs[number].second}) {
      if (std::ranges::find(elements, element) == elements.end()) elements.push_back(element);
    }
  }
  std::ranges::reverse(elements);
}

}  // namespace

Halves halves_of(Context& context, const Ring& ring, const std::vector<Pairs::Pair>& pairs,
                 const Polynomials& elements, const Basis& reducers) {
  MonomialList lcms(ring.words(), 0, context.arena());
  lcms.resize_unset(pairs.size());
  context.parallel_ranges(pairs.size(), light_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      ring.lcm(elements[pairs[i].first].lead(), elements[pairs[i].second].lead(), lcms[i]);
  });
  std::vector<Index> order = ring.descending(lcms, &context);
  std::ranges::reverse(order);
  const auto repeats = [&](std::size_t place) {
    return place > 0 && place < order.size() && ring.equal(lcms[order[place]], lcms[order[place - 1]]);
  };

  // The pairs of one lcm are neighbours, and list their halves from twice the place of the first.
  LargeVector<Index> kept(2 * pairs.size(), no_index, context.arena());
  MonomialList multipliers(ring.words(), 0, context.arena());
  multipliers.resize_unset(kept.size());
  context.parallel_ranges(pairs.size(), light_grain / 8, [&](std::size_t place, std::size_t end) {
    std::vector<Index> numbers;
    std::vector<Index> members;
    for (; place < end; ++place) {
      if (repeats(place)) continue;
      context.check_interrupt();
      numbers.assign(1, order[place]);
      while (repeats(place + numbers.size())) numbers.push_back(order[place + numbers.size()]);
      list_elements(pairs, numbers, members);
      const Word* const lcm = lcms[order[place]];
      const Polynomial& reducer = reducers.elements()[reducers.leads().find(lcm)];
      for (std::size_t half = 2 * place; const Index member : members) {
        const Polynomial& element = elements[member];
        ring.lcm(element.lead(), reducer.lead(), multipliers[half]);
        if ((element.block == reducer.block && element.index == reducer.index) ||
            !ring.equal(multipliers[half], lcm))
          continue;
        ring.divide(lcm, element.lead(), multipliers[half]);
        kept[half++] = member;
      }
    }
  });

  Halves halves{MonomialTable(ring.words()), {}};
  for (std::size_t half = 0; half < kept.size(); ++half) {
    if (kept[half] == no_index) continue;
    const Index multiplier = halves.multipliers.insert(multipliers[half]);
    halves.elements.resize(halves.multipliers.size());
    halves.elements[multiplier].push_back(kept[half]);
  }
  return halves;
}

}  // namespace saturation::core
