// Work that is left to idle threads.
#include "call/backlog.hpp"

#include <optional>

#include "numeric/linear/lazy_products.hpp"
#include "random_rows.hpp"
#include "support.hpp"

namespace saturation::core::testing {
namespace {

void run_some_rounds(ThreadPool& pool, Random& random) {
  for (std::size_t left = random.below(4); left > 0; --left)
    pool.run(1 + random.below(6), [](std::size_t, unsigned) { std::this_thread::yield(); });
}

// Rivals in a race leave several backlogs to one pool, and one that loses drops its own.
TEST(Threads, KeepBacklogsApart) {
  struct Owner {
    std::vector<int> runs;
    std::size_t failing = 0;
    std::optional<Backlog> backlog;
  };
  Random random = seeded();
  for (int round = 0; round < rounds(200); ++round) {
    ThreadPool pool(1 + random.below(16));
    if (random.below(4) == 0) pool.rehearse();
    std::vector<Owner> owners(1 + random.below(3));
    for (Owner& owner : owners) {
      owner.runs.resize(random.below(50));
      owner.failing = random.below(150);
      owner.backlog.emplace(pool, owner.runs.size(), [&owner](std::size_t job) {
        std::this_thread::yield();
        if (job == owner.failing) throw Error(Error::Kind::limit, "this job fails");
        ++owner.runs[job];
      });
      run_some_rounds(pool, random);
    }
    for (Owner& owner : owners) {
      if (random.below(4) == 0) {
        owner.backlog.reset();
        EXPECT_TRUE(std::ranges::all_of(owner.runs, [](int runs) { return runs <= 1; })) << "round " << round;
      } else if (owner.failing < owner.runs.size()) {
        EXPECT_EQ(failure_of([&] { owner.backlog->finish(); }), Error::Kind::limit) << "round " << round;
      } else {
        owner.backlog->finish();
        EXPECT_EQ(owner.runs, std::vector<int>(owner.runs.size(), 1)) << "round " << round;
      }
      run_some_rounds(pool, random);
    }
  }
}

// One job of the round ends only after the other thread has taken the backlog.
TEST(Threads, TakeABacklogAtTheEndOfARound) {
  for (const unsigned waiting : {0, 1}) {
    ThreadPool pool(2);
    std::atomic<int> started = 0;
    std::atomic<bool> is_taken = false;
    std::optional<Backlog> backlog;
    pool.run(2, [&](std::size_t, unsigned worker) {
      if (worker == waiting) backlog.emplace(pool, 1, [&](std::size_t) { is_taken = true; });
      ++started;
      const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
      pool.await([&] {
        return (started == 2 && (worker != waiting || is_taken)) ||
               std::chrono::steady_clock::now() > deadline;
      });
      EXPECT_TRUE(worker != waiting || is_taken);
    });
  }
}

TEST(Threads, MakeLazyProductsInTheirOrder) {
  Random random = seeded();
  int lagging = 0;
  for (int round = 0; round < rounds(40); ++round) {
    const Options options = on_threads(1 + random.below(6));
    Context context(options);
    Algebra algebra(context, select_kernels(), random_characteristic(random));
    const Index width = 1 + random.below(3000);
    const ReducedRows rows =
        random_dense_rows(algebra.field, random, 1 + random.below(Product::most_in_place), width);
    const ReducedRows wanted = densified(rows);
    const auto agree_before = [&](std::size_t end) {
      return std::ranges::equal(rows.dense, wanted.dense, [&](const Element* left, const Element* right) {
        return std::equal(left, left + end, right);
      });
    };
    LazyProducts products(algebra, width);
    for (int step = 0; step < 30; ++step) {
      const std::size_t column = random.below(1 + width / (1 + random.below(20)));
      if (step == 0 || random.below(3) == 0) products.release(column);
      if (random.below(6) == 0) {
        products.reach(column);
        ASSERT_TRUE(agree_before(column)) << "round " << round;
      }
      const std::size_t first = random.below(rows.size());
      const ReducedRows left =
          random_dense_rows(algebra.field, random, rows.size() - first, 1 + random.below(rows.size()));
      Product product{&rows.dense[first],
                      left.dense.data(),
                      rows.dense.data(),
                      left.size(),
                      left.width,
                      random.below(1 + width / 4) / lane_step * lane_step,
                      width};
      products.add(product);
      product.target = &wanted.dense[first];
      product.right = wanted.dense.data();
      algebra.kernels.add_product(algebra.field, product);
      run_some_rounds(context.pool(), random);
      // Nothing has been released since the first product.
      if (step == 0 && !agree_before(width)) ++lagging;
    }
    products.reach(width);
    ASSERT_TRUE(agree_before(width)) << "round " << round;
  }
  EXPECT_GT(lagging, 0);
}

}  // namespace
}  // namespace saturation::core::testing
