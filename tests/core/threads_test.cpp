// What a whole call promises for any number of threads.
#include <deque>
#include <numeric>

#include "call/relay.hpp"
#include "engine/products.hpp"
#include "numeric/linear/algebra.hpp"
#include "random_rows.hpp"
#include "saturation/solutions.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

Plain power(std::size_t variables, std::size_t variable, std::uint32_t exponent) {
  std::vector<std::uint32_t> exponents(variables);
  exponents[variable] = exponent;
  return term(1, exponents);
}

/// Each variable times a sum of squares of the others: short rows, which are filtered and reduced in waves.
Problem sparse_problem(Random& random) {
  constexpr std::size_t variables = 7;  // The matrices then have several bands of pivots.
  const auto number = [&] { return term(1 + random.below(30000), std::vector<std::uint32_t>(variables)); };
  Plains generators(variables);
  for (std::size_t i = 0; i < variables; ++i) {
    Plain sum = number();
    for (std::size_t j = 1; j < variables; ++j) sum = sum + power(variables, (i + j) % variables, 2);
    generators[i] = power(variables, i, 1) * sum + number();
  }
  const PolynomialRing ring = graded_ring(32003, variables);
  return {ring, ideal_of(ring, generators), ideal_of(ring, {number()})};
}

TEST(Threads, DoNotChangeTheAnswer) {
  Random random = seeded();
  for (const std::uint32_t characteristic : {0U, 32003U, 1073741827U}) {
    const auto [ring, ideal, by] = sum_of_squares(random, characteristic, characteristic == 0 ? 4 : 7,
                                                  characteristic == 0 ? 2 : 4, 2, true);
    const GroebnerBasis basis = sat_f4(ring, ideal, by);
    const GroebnerBasis lexicographic = sat_fglm(ring, ideal, by);
    Options options;
    for (options.threads = 2; options.threads <= 3; ++options.threads) {
      options.method = options.threads == 2 ? Method::automatic : Method::f4sat;
      EXPECT_EQ(sat_f4(ring, ideal, by, options), basis);
      options.method = Method::colon;
      EXPECT_EQ(sat_fglm(ring, ideal, by, options), lexicographic);
    }
  }
}

TEST(Threads, StopAtAnyMoment) {
  Random random = seeded();
  const Problem problem = sum_of_squares(random, 32003, 7, 4, 2, true);
  for (int lines = 1; lines < 12; ++lines) {
    std::atomic<bool> cancel = false;
    Options options;
    options.threads = 2;
    options.cancel = &cancel;
    options.progress = [&cancel, left = lines](const std::string&) mutable { cancel = --left <= 0; };
    EXPECT_EQ(failure_of([&] { sat_f4(problem.ring, problem.ideal, problem.by, options); }),
              Error::Kind::interrupted);
  }
}

TEST(Threads, DoNotChangeASparseBasis) {
  Random random = seeded();
  for (int round = 0; round < rounds(1); ++round) {
    const auto [ring, ideal, by] = sparse_problem(random);
    Options exact = on_threads(1, round);
    exact.proof = true;
    EXPECT_EQ(std_f4(ring, ideal, on_threads(16, round)), std_f4(ring, ideal, exact)) << "round " << round;
  }
}

// The factor of a product is a reducer, whose terms here ascend.
TEST(Threads, TakeReducersWithTermsInAnyOrder) {
  constexpr std::size_t terms = 600;  // Enough for a shared batch.
  const Ring ring(16, Weights(1, 1));
  const auto product = [&](unsigned threads) {
    const Options options = on_threads(threads, 1);
    Context context(options);
    Engine engine(context, select_kernels(), 32003);
    MonomialList ascending = ring.list();
    MonomialList descending = ring.list();
    for (std::size_t i = 0; i < terms; ++i) {
      ascending.push_back(ring.power(0, i).data());
      descending.push_back(ring.power(0, terms - 1 - i).data());
    }
    const std::vector<Residue> ones(terms, 1);
    const Polynomial factor = engine.input(ascending, ones);
    const Polynomial other = engine.input(descending, ones);
    const Polynomial result = Multiplication(engine, ring, {}, factor)({other}).front();
    std::vector<Residue> sizes(result.places());
    for (std::size_t j = 0; j < sizes.size(); ++j) sizes[j] = std::abs(result.residue(j));
    return sizes;
  };
  std::vector<Residue> wanted(2 * terms - 1);
  for (std::size_t j = 0; j < wanted.size(); ++j)
    wanted[j] = static_cast<Residue>(std::min(j + 1, wanted.size() - j));
  for (const unsigned threads : {1, 2, 16}) EXPECT_EQ(product(threads), wanted) << threads << " threads";
}

TEST(Threads, DoNotChangeTheBoxes) {
  Random random = seeded();
  constexpr int degree = 70;  // Intervals of a lower degree are not dealt out.
  for (int round = 0; round < rounds(1); ++round) {
    Plain product = term(1, {0});
    for (int i = 0; i < degree / 2; ++i)
      product = product *
                (term(1 + random.below(9), {2}) + term(-mpz_class(10007 * (1 + random.below(5000))), {0}));
    const PolynomialRing ring = graded_ring(0, 1);
    const auto boxes = [&](unsigned threads) {
      return solve_f4(ring, ideal_of(ring, {product}), ideal_of(ring, {term(1, {0})}), {Over::real},
                      on_threads(threads, round));
    };
    EXPECT_EQ(boxes(16), boxes(1)) << "round " << round;
  }
}

TEST(Threads, DoNoMoreWork) {
  Random random = seeded();
  for (const Problem& problem : {sum_of_squares(random, 0, 5, 3, 2, true),
                                 sum_of_squares(random, 1073741827, 7, 4, 2, true), sparse_problem(random)}) {
    const auto multiply_adds = [&](unsigned threads) {
      double sum = 0;
      Options options = on_threads(threads, 1);
      options.progress = [&](const std::string& line) {
        if (line.ends_with(" multiply-adds")) sum += std::stod(line.substr(line.rfind(',') + 1));
      };
      sat_f4(problem.ring, problem.ideal, problem.by, options);
      return sum;
    };
    const auto& characteristic = problem.ring.characteristic;
    const unsigned threads = characteristic == 0 ? 2 : 16;
    const double shared = multiply_adds(threads);
    EXPECT_LT(shared, 1.25 * multiply_adds(1)) << characteristic;
    EXPECT_EQ(shared, multiply_adds(threads)) << "a seed fixes the run modulo " << characteristic;
  }
}

TEST(Threads, ShareAProductOfAnyShape) {
  Random random = seeded();
  for (int round = 0; round < rounds(40); ++round) {
    const Options options = on_threads(1 + random.below(16));
    Context context(options);
    Algebra algebra(context, select_kernels(), random_characteristic(random));
    const auto size = [&] { return 1 + random.below(random.below(2) == 0 ? 60 : 400); };
    const std::size_t height = size();
    const std::size_t depth = size();
    const std::size_t end = size();
    const ReducedRows left = random_dense_rows(algebra.field, random, height, depth);
    const ReducedRows right = random_dense_rows(algebra.field, random, depth, end);
    const ReducedRows shared = random_dense_rows(algebra.field, random, height, end);
    const ReducedRows whole = densified(shared);
    Product product{shared.dense.data(),
                    left.dense.data(),
                    right.dense.data(),
                    height,
                    depth,
                    random.below(1 + end / 4),
                    end};
    algebra.add_product(product);
    product.target = whole.dense.data();
    algebra.kernels.add_product(algebra.field, product);
    for (std::size_t i = 0; i < height; ++i)
      ASSERT_TRUE(std::equal(shared.dense[i], shared.dense[i] + end, whole.dense[i])) << "round " << round;
  }
}

// An idle thread writes to pages just before they are handed out.
TEST(Threads, TouchNoMemoryThatIsInUse) {
  Random random = seeded();
  for (int round = 0; round < rounds(4); ++round) {
    Arena arena;
    ThreadPool pool(2);
    std::atomic<std::size_t> pieces = 0;
    pool.set_chore([&] { return arena.touch_ahead() && ++pieces > 0; });
    std::vector<std::span<char>> held;
    while (held.size() < 100 || pieces == 0) {
      pool.run(2, [](std::size_t, unsigned) {});  // Wakes the other thread.
      const std::size_t bytes = Arena::least_bytes + random.below(std::size_t{1} << (10 + random.below(11)));
      auto* const memory = static_cast<char*>(arena.allocate(bytes, core::Contents::zero));
      if (memory == nullptr) continue;
      ASSERT_EQ(std::count(memory, memory + bytes, 0), bytes) << "round " << round;
      std::ranges::fill(held.emplace_back(memory, bytes), 1);
      if (random.below(16) == 0) arena.trim();
      ASSERT_LT(held.size(), 10000) << "no page has been touched";
    }
    for (const std::span<char> memory : held) EXPECT_EQ(std::ranges::count(memory, 1), memory.size());
  }
}

// Each job of a chain goes on whenever one before it has ended, and ends after all of those.
TEST(Threads, ResumeJobsUntilAllEndOrOneFails) {
  Random random = seeded();
  for (int round = 0; round < rounds(60); ++round) {
    ThreadPool pool(1 + random.below(16));
    if (random.below(4) == 0) pool.rehearse();
    const std::size_t chains = 1 + random.below(3);
    const std::size_t length = 1 + random.below(20);
    const std::size_t failing = random.below(3 * chains * length);
    std::deque<Relay> ended;
    std::vector<const Relay*> relays(chains);
    for (const Relay*& relay : relays) relay = &ended.emplace_back(pool);
    std::vector<std::vector<std::size_t>> orders(chains);
    const auto run = [&] {
      run_resumable(pool, chains * length, relays, [&](std::size_t job) -> std::optional<std::size_t> {
        Relay& relay = ended[job % chains];
        if (const std::size_t count = relay.count(); count < job / chains) return count + 1;
        if (job == failing) throw Error(Error::Kind::limit, "this job fails");
        orders[job % chains].push_back(job / chains);
        relay.raise(job / chains + 1);
        return std::nullopt;
      });
    };
    if (failing < chains * length) {
      EXPECT_EQ(failure_of(run), Error::Kind::limit) << "round " << round;
      continue;
    }
    run();
    std::vector<std::size_t> wanted(length);
    std::iota(wanted.begin(), wanted.end(), 0);
    for (const std::vector<std::size_t>& order : orders) EXPECT_EQ(order, wanted) << "round " << round;
  }
}

TEST(Threads, ShareFewerSlotsOneAtATime) {
  Random random = seeded();
  ThreadPool pool(16);
  for (int round = 0; round < rounds(100); ++round) {
    const std::size_t count = random.below(200);
    std::vector<std::vector<std::size_t>> slots(1 + random.below(18));
    pool.run(
        count,
        [&](std::size_t job, unsigned slot) {
          slots.at(slot).push_back(job);
          std::this_thread::yield();
        },
        slots.size());
    std::vector<std::size_t> jobs;
    for (const std::vector<std::size_t>& own : slots) jobs.insert(jobs.end(), own.begin(), own.end());
    std::ranges::sort(jobs);
    std::vector<std::size_t> wanted(count);
    std::iota(wanted.begin(), wanted.end(), 0);
    EXPECT_EQ(jobs, wanted) << "round " << round;
  }
}

}  // namespace
}  // namespace saturation::core::testing
