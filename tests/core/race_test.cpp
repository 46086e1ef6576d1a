#include "strategy/race.hpp"

#include "support.hpp"

namespace saturation::core::testing {
namespace {

class RaceThreads : public ::testing::Test {
 protected:
  static constexpr double step = 1e5;
  static constexpr int endless = INT32_MAX;

  /// Answers with its number of steps, or fails then.
  Strategy<int> working(
      const std::string& name, double share, int steps, const std::function<void()>& fail = [] {}) {
    return {name, share, [this, name, steps, fail] {
              const auto held = token;
              for (int i = 0; i < steps; ++i) {
                context.charge(Cost::estimate, step);
                ++done[name];
              }
              fail();
              return steps;
            }};
  }

  Options options;
  Context context{options};
  Engine engine{context, select_kernels(), 7};
  Races::Winners winners;
  Races races{engine, winners};
  std::map<std::string, int> done;
  std::shared_ptr<int> token = std::make_shared<int>();
};

TEST_F(RaceThreads, AQuickFavouriteRunsAlone) {
  EXPECT_EQ(races.run<int>("race", {working("a", 1, 10), working("b", 1, 1)}), 10);
  EXPECT_EQ(done["b"], 0);
}

TEST_F(RaceThreads, AWrongGuessCostsABoundedFactor) {
  EXPECT_EQ(races.run<int>("race",
                           {working("a", 1, endless), working("b", 0.25, 1000), working("c", 0.25, endless)}),
            1000);
  EXPECT_GT(done["a"], 4000);
  EXPECT_LT(done["a"], 11000);
  EXPECT_EQ(token.use_count(), 1) << "a loser was not unwound";
  done.clear();
  EXPECT_EQ(races.run<int>("race", {working("a", 1, endless), working("b", 0.25, 1000)}), 1000);
  EXPECT_EQ(done["a"], 0) << "the winner was not remembered";
}

TEST_F(RaceThreads, RunningOutOfMemoryLosesTheRace) {
  const auto exhaust = [] { throw std::bad_alloc(); };
  EXPECT_EQ(races.run<int>("first", {working("a", 1, 3, exhaust), working("b", 0.1, 500)}), 500);
  EXPECT_EQ(races.run<int>("second", {working("a", 1, 500), working("b", 1, 3, exhaust)}), 500);
  EXPECT_THROW(races.run<int>("third", {working("a", 1, 50, exhaust), working("b", 1, 90, exhaust)}),
               std::bad_alloc);
}

TEST_F(RaceThreads, AVerdictOfARivalEndsTheRace) {
  const auto refuse = [] { throw Error(Error::Kind::not_zero_dimensional, ""); };
  EXPECT_EQ(failure_of([&] {
              races.run<int>("race", {working("a", 1, endless), working("b", 1, 30, refuse)});
            }),
            Error::Kind::not_zero_dimensional);
}

TEST_F(RaceThreads, RacesNest) {
  const auto inner = [&](const std::string& title, int steps) {
    return Strategy<int>{title, 1, [&, title, steps] {
                           return races.run<int>(title, {working("a", 1, endless), working("b", 0.5, steps)});
                         }};
  };
  EXPECT_EQ(races.run<int>("outer", {inner("x", endless), inner("y", endless), inner("z", 300)}), 300);
  EXPECT_EQ(token.use_count(), 1);
}

}  // namespace
}  // namespace saturation::core::testing
