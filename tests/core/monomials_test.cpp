#include "exact/grading.hpp"
#include "monomials/hilbert.hpp"
#include "monomials/monomial_table.hpp"
#include "monomials/staircase.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

Ring random_ring(Random& random, std::size_t most_variables) {
  Weights weights(1 + random.below(most_variables));
  std::ranges::generate(weights, [&] { return 1 + random.below(3); });
  const unsigned bits = 8U << random.below(3);
  if (random.below(2) == 0) return {bits, weights};
  return {bits, Ordering::lexicographic(weights.size()), weights};
}

MonomialList random_monomials(const Ring& ring, Random& random, std::size_t count, std::uint64_t bound) {
  MonomialList list = ring.list(count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t variable = 0; variable < ring.variables(); ++variable)
      ring.set(list[i], variable, random.below(2) * random.below(bound));
  }
  return list;
}

// The products are many and often equal, so that threads race for slots while the table grows.
TEST(Threads, NumberAndSortProductsAsOneDoes) {
  Random random = seeded();
  for (int round = 0; round < rounds(12); ++round) {
    const Options options = on_threads(2 + random.below(15));
    Context context(options);
    const Ring ring = random_ring(random, 30);
    const std::uint64_t bound = 2 + random.below(1 << random.below(7)) / 2;
    const MonomialList factors = random_monomials(ring, random, 1 + random.below(5000), bound);
    const MonomialList multipliers = random_monomials(ring, random, 1 + random.below(30), bound);
    std::vector<Index> numbers(factors.size() * multipliers.size());
    LargeVector<MonomialTable::Products> runs;
    for (std::size_t i = 0; i < multipliers.size(); ++i)
      runs.push_back({multipliers[i], factors[0], factors.size(), &numbers[i * factors.size()]});
    MonomialTable shared(ring.words(), context.arena());
    shared.insert_products(context, runs);
    MonomialTable alone(ring.words());
    std::vector<Word> product = ring.one();
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      ring.multiply(multipliers[i / factors.size()], factors[i % factors.size()], product.data());
      alone.insert(product.data());
      ASSERT_EQ(numbers[i], shared.find(product.data())) << "round " << round;
    }
    ASSERT_EQ(select(shared.monomials(), ring.descending(shared.monomials(), &context)),
              select(alone.monomials(), ring.descending(alone.monomials())))
        << "round " << round;
  }
}

TEST(Monomials, PackedArithmeticIsThatOfExponents) {
  Random random = seeded();
  for (int round = 0; round < rounds(3000); ++round) {
    const Ring ring = random_ring(random, 20);
    const std::uint64_t bound = 1UL << (ring.bits() - 1);
    MonomialList list = random_monomials(ring, random, 4, round % 2 == 0 ? 3 : bound);
    ring.lcm(list[0], list[1], list[2]);
    ring.gcd(list[0], list[1], list[3]);
    bool divides = true;
    bool overflows = false;
    for (std::size_t variable = 0; variable < ring.variables(); ++variable) {
      const std::uint64_t left = ring.exponent(list[0], variable);
      const std::uint64_t right = ring.exponent(list[1], variable);
      ASSERT_EQ(ring.exponent(list[2], variable), std::max(left, right));
      ASSERT_EQ(ring.exponent(list[3], variable), std::min(left, right));
      divides = divides && left <= right;
      overflows = overflows || left + right >= bound;
    }
    ASSERT_EQ(ring.divides(list[0], list[1]), divides);
    ASSERT_EQ(ring.coprime(list[0], list[1]), ring.is_one(list[3]));
    if (overflows) {
      ASSERT_THROW(ring.multiply(list[0], list[1], list[2]), ExponentOverflow);
    }
  }
}

TEST(Monomials, SortingAgreesWithComparing) {
  Random random = seeded();
  for (int round = 0; round < rounds(100); ++round) {
    const Ring ring = random_ring(random, 40);
    const MonomialList list =
        random_monomials(ring, random, random.below(1200), round % 2 == 0 ? 3 : 1UL << (ring.bits() - 1));
    const std::vector<Index> order = ring.descending(list);
    ASSERT_TRUE(std::ranges::is_sorted(
        order, [&](Index left, Index right) { return ring.less(list[right], list[left]); }));
  }
}

TEST(Hilbert, SeriesCountsTheStaircase) {
  constexpr Degree bound = 12;
  Random random = seeded();
  const Options options;
  Context context(options);
  for (int round = 0; round < rounds(300); ++round) {
    const Ring ring = random_ring(random, 4);
    const MonomialList generators = random_monomials(ring, random, random.below(8), 5);
    std::vector<std::int64_t> series(bound + 1);
    const HilbertNumerator numerator = hilbert_numerator(context, ring, generators).value();
    for (const auto& [degree, value] : numerator) {
      if (degree <= bound) series[degree] = value;
    }
    for (const Degree weight : ring.weights()) {
      for (Degree degree = weight; degree <= bound; ++degree) series[degree] += series[degree - weight];
    }
    const MonomialList outside = staircase(ring, Divisors(ring, generators), bound, 1U << 20).value();
    for (std::size_t i = 0; i < outside.size(); ++i) --series[ring.degree(outside[i])];
    ASSERT_EQ(series, std::vector<std::int64_t>(bound + 1));
  }
}

TEST(Threads, ListTheStaircaseInTheOrderOfOne) {
  Random random = seeded();
  for (int round = 0; round < rounds(20); ++round) {
    const Options options = on_threads(2 + random.below(15));
    Context context(options);
    const Ring ring = random_ring(random, 6);
    MonomialList generators = random_monomials(ring, random, random.below(8), 9);
    for (Index variable = 0; variable < ring.variables(); ++variable)
      generators.push_back(ring.power(variable, 4 + random.below(4)).data());
    const Divisors leads(ring, generators);
    const auto bound = static_cast<Degree>(random.below(100));
    const MonomialList wanted = staircase(ring, leads, bound, SIZE_MAX).value();
    ASSERT_TRUE(staircase(ring, leads, bound, wanted.size(), &context) == wanted);
    if (wanted.size() > 1) {
      ASSERT_FALSE(staircase(ring, leads, bound, wanted.size() - 1, &context));
    }
  }
}

TEST(Hilbert, UpdatingAgreesWithComputingAfresh) {
  Random random = seeded();
  const Options options;
  Context context(options);
  for (int round = 0; round < rounds(100); ++round) {
    const Ring ring = random_ring(random, 9);
    MonomialList all = random_monomials(ring, random, random.below(40), 2 + random.below(3));
    HilbertSeries series(context, ring, all);
    for (int step = 0; step < 5; ++step) {
      const MonomialList more = random_monomials(ring, random, random.below(4), 3);
      series.add(more);
      for (std::size_t i = 0; i < more.size(); ++i) all.push_back(more[i]);
      ASSERT_EQ(series.numerator(), hilbert_numerator(context, ring, all));
    }
  }
}

TEST(Divisors, TheIndexAgreesWithAScan) {
  Random random = seeded();
  const Options options;
  Context context(options);
  for (int round = 0; round < rounds(20); ++round) {
    const Ring ring = random_ring(random, 20);
    const MonomialList list =
        random_monomials(ring, random, random.below(1500), 2 + random.below(round % 2 == 0 ? 9 : 100));
    const Divisors divisors(ring, list);
    std::vector<Index> minimal;
    for (Index i = 0; i < list.size(); ++i) {
      Index first = no_index;
      bool is_minimal = true;
      for (Index j = list.size(); j-- > 0;) {
        if (!ring.divides(list[j], list[i])) continue;
        first = j;
        is_minimal = is_minimal && j >= i && ring.equal(list[j], list[i]);
      }
      ASSERT_EQ(divisors.find(list[i]), first);
      if (is_minimal) minimal.push_back(i);
    }
    ASSERT_EQ(minimal_generators(context, ring, list), minimal);
  }
}

TEST(Grading, HiddenWeightsAreFound) {
  Random random = seeded();
  const Options options;
  Context context(options);
  for (int round = 0; round < rounds(300); ++round) {
    const Ring hidden = random_ring(random, 7);
    const MonomialList monomials = random_monomials(hidden, random, 2 + random.below(14), 4);
    std::map<Degree, std::vector<Index>> by_degree;
    for (Index i = 0; i < monomials.size(); ++i) by_degree[hidden.degree(monomials[i])].push_back(i);
    ExactPolynomials forms;
    for (const auto& [degree, members] : by_degree) forms.push_back({select(monomials, members), {}, {}});
    const Ring plain(hidden.bits(), Weights(hidden.variables(), 1));
    const Ring found(hidden.bits(), find_grading(context, plain, forms, 1e9).value());
    ASSERT_GT(std::ranges::min(found.weights()), 0);
    for (const ExactPolynomial& form : forms)
      ASSERT_EQ(found.degree(form.support[0]), found.degree(form.support[form.size() - 1]));
    forms.push_back({plain.list(2), {}, {}});
    plain.set(forms.back().support[0], 0, 1);
    ASSERT_FALSE(find_grading(context, plain, forms, 1e9));
  }
}

TEST(Divisors, FindTheFirstDisjointMask) {
  Random random = seeded();
  for (int round = 0; round < rounds(300); ++round) {
    std::vector<std::uint64_t> masks(1 + random.below(200));
    std::ranges::generate(masks, [&] { return random.next(); });
    const std::uint64_t bits = random.next() & random.next() & random.next();
    const std::size_t begin = random.below(masks.size());
    std::size_t wanted = begin;
    while (wanted < masks.size() && (masks[wanted] & bits) != 0) ++wanted;
    ASSERT_EQ(find_disjoint(masks.data(), begin, masks.size(), bits), wanted);
  }
}

}  // namespace
}  // namespace saturation::core::testing
