#include "groebner/pairs.hpp"

#include "support.hpp"

namespace saturation::core::testing {
namespace {

/// By descending degree, so that none divides a later one properly, and some divide earlier ones.
MonomialList random_leads(const Ring& ring, Random& random, std::size_t count) {
  MonomialList leads = ring.list();
  for (std::size_t i = 0; i < count; ++i) {
    std::vector<Word> lead = ring.one();
    for (std::size_t degree = 9 - 3 * i / count; degree > 0; --degree)
      ring.multiply(lead.data(), ring.power(random.below(ring.variables())).data(), lead.data());
    leads.push_back(lead.data());
  }
  return leads;
}

std::vector<std::tuple<Index, Index, Degree>> pairs_left(const Ring& ring, const MonomialList& leads,
                                                         std::size_t at_once, unsigned threads) {
  const Options options = on_threads(threads);
  Context context(options);
  Pairs pairs(context, ring, {});
  for (std::size_t next = 0; next < leads.size();) {
    MonomialList part = ring.list();
    while (next < leads.size() && part.size() < at_once) part.push_back(leads[next++]);
    pairs.insert(part, std::vector<Pairs::Traits>(part.size()), true);
  }
  std::vector<std::tuple<Index, Index, Degree>> left;
  for (const Pairs::Pair& pair : pairs.take(no_degree))
    left.emplace_back(pair.first, pair.second, pair.degree);
  return left;
}

TEST(Threads, LeaveThePairsOfOneLeadAfterAnother) {
  Random random = seeded();
  for (int round = 0; round < rounds(8); ++round) {
    const Ring ring(8, Weights(6 + random.below(8), 1));
    const MonomialList leads = random_leads(ring, random, round % 2 == 0 ? 1500 : 1 + random.below(100));
    const std::size_t at_once = leads.size() - random.below(leads.size());
    ASSERT_EQ(pairs_left(ring, leads, at_once, 1 + round % 3), pairs_left(ring, leads, 1, 1))
        << "round " << round;
  }
}

}  // namespace
}  // namespace saturation::core::testing
