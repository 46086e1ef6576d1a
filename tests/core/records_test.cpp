#include "storage/records.hpp"

#include <sys/resource.h>

#include <deque>
#include <filesystem>
#include <fstream>
#include <regex>

#include "../fuzz/exercise.hpp"
#include "stored_problems.hpp"

namespace saturation::core::testing {
namespace {

namespace fs = std::filesystem;
using Contents = std::map<std::string, std::string>;

Contents contents_of(const fs::path& folder) {
  Contents contents;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().filename() == "lock") continue;
    std::ifstream file(entry.path(), std::ios::binary);
    contents[entry.path().filename()] = {std::istreambuf_iterator<char>(file), {}};
  }
  return contents;
}

class Checkpoints : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string name = fs::temp_directory_path() / "saturation-XXXXXX";
    folder = mkdtemp(name.data());
    options.checkpoint = folder;
    options.progress = [this](const std::string& line) { log += line + '\n'; };
  }
  void TearDown() override { fs::remove_all(folder); }

  void write(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
  }
  GroebnerBasis solve(decltype(sat_f4) procedure = sat_f4) {
    log.clear();
    return procedure(problem.ring, problem.ideal, problem.by, options);
  }
  [[nodiscard]] bool logged(const char* text) const { return log.find(text) != std::string::npos; }

  Problem problem = stored_problem();
  fs::path folder;
  Options options;
  std::string log;
};

TEST_F(Checkpoints, EveryVersionOpens) {
  for (std::uint32_t version = 1; version <= format_version; ++version) {
    const fs::path samples =
        fs::path(SATURATION_TEST_DATA) / ("checkpoint_version_" + std::to_string(version));
    for (const fs::directory_entry& sample : fs::directory_iterator(samples)) {
      fs::remove_all(folder);
      fs::copy(sample, folder);
      const std::string name = sample.path().filename();
      log.clear();
      EXPECT_EQ(solve_stored(name, options), solve_stored(name, {})) << sample;
      EXPECT_TRUE(logged("resumed with") && !logged("learnt") && !logged("is wrong")) << sample << log;
    }
  }
}

TEST_F(Checkpoints, AnOldFolderGoesOnInTheNewestVersion) {
  fs::copy(fs::path(SATURATION_TEST_DATA) / "checkpoint_version_1/sat_fglm", folder);
  fs::remove(folder / "batch-1073740853");
  fs::remove(folder / "batch-1073741101");
  const Contents before = contents_of(folder);
  const GroebnerBasis wanted = sat_fglm(problem.ring, problem.ideal, problem.by);
  EXPECT_EQ(solve(sat_fglm), wanted);
  const Contents after = contents_of(folder);
  EXPECT_GT(after.size(), before.size());
  for (const auto& [name, bytes] : after) EXPECT_EQ(bytes.at(8), before.contains(name) ? 1 : format_version);
  EXPECT_EQ(solve(sat_fglm), wanted);
  EXPECT_EQ(contents_of(folder), after);
}

TEST_F(Checkpoints, DamagedFilesAreComputedAgain) {
  const GroebnerBasis wanted = solve();
  Random random = seeded();
  for (auto [name, bytes] : contents_of(folder)) {
    if (name == "problem") continue;
    if (random.below(2) == 0) {
      bytes.resize(random.below(bytes.size()));
    } else {
      bytes[random.below(bytes.size())] ^= 4;
    }
    write(name, bytes);
    ASSERT_EQ(solve(), wanted) << name;
  }
}

TEST_F(Checkpoints, ForeignFoldersAreLeftUntouched) {
  solve();
  Contents before = contents_of(folder);
  EXPECT_EQ(failure_of([&] { solve(quotient_f4); }), Error::Kind::storage);
  EXPECT_EQ(contents_of(folder), before);

  std::string& record = before["problem"];
  record[8] = format_version + 1;
  write("problem", record = resealed(record));
  try {
    solve();
    ADD_FAILURE() << "a newer version was accepted";
  } catch (const Error& error) {
    EXPECT_TRUE(std::regex_search(error.what(), std::regex("newer release")));
  }
  EXPECT_EQ(contents_of(folder), before);
}

/// Runs the batches through the worker's interface, the latest first.
class LocalExecutor : public Executor {
 public:
  void start(const std::string& record) override {
    job = record;
    batches_.clear();
  }
  std::size_t capacity() override { return 3; }
  void submit(const std::vector<std::uint32_t>& primes) override {
    batches_.push_back(batch = work_on(job, primes).value());
  }
  std::optional<std::string> collect() override {
    std::string latest = std::move(batches_.back());
    batches_.pop_back();
    return latest;
  }

  std::string job;
  std::string batch;

 private:
  std::deque<std::string> batches_;
};

/// Flips one bit of one residue in one of the batches, and seals that again.
class FaultyExecutor : public LocalExecutor {
 public:
  explicit FaultyExecutor(int right_batches) : left_(right_batches) {}
  std::optional<std::string> collect() override {
    std::string record = LocalExecutor::collect().value_or("");
    if (left_-- == 0) record[record.size() - checksum_size - 4] ^= 2;
    return resealed(record);
  }

 private:
  int left_;
};

TEST_F(Checkpoints, AWrongResidueIsDropped) {
  const GroebnerBasis wanted = sat_fglm(problem.ring, problem.ideal, problem.by);
  for (const int right_batches : {0, 1}) {
    fs::remove_all(folder);
    FaultyExecutor executor(right_batches);
    options.executor = &executor;
    EXPECT_EQ(solve(sat_fglm), wanted);
    EXPECT_TRUE(logged("is wrong and is dropped")) << log;
    options.executor = nullptr;
    EXPECT_EQ(solve(sat_fglm), wanted);
    EXPECT_TRUE(logged("resumed with") && !logged("is wrong")) << log;
  }
}

TEST_F(Checkpoints, NewFoldersHaveTheNewestVersionAndResume) {
  for (const char* const name : {"sat_f4", "intersect_f4", "interpolation", "radical"}) {
    fs::remove_all(folder);
    const GroebnerBasis wanted = solve_stored(name, options);
    for (const auto& [file, bytes] : contents_of(folder)) EXPECT_EQ(bytes.at(8), format_version) << file;
    log.clear();
    EXPECT_EQ(solve_stored(name, options), wanted);
    EXPECT_TRUE(logged("resumed with") && !logged("learnt")) << log;
  }
}

TEST(Records, EmptyPanelsOfAWideBlockTakeNoRoom) {
  constexpr Index count = 12000;
  Program program{{std::vector<PlainInteger>(count)}, {}, {}};
  Step& step = program.trace.emplace_back();
  step.operands = {0};
  step.matrix.panels.assign(count, {0, count, count, nullptr});
  step.matrix.sources = {{0, 0, count, no_index, 0}};
  const std::string record = job_record(program);
  const auto peak_kilobytes = [] {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
  };
  const long before = peak_kilobytes();
  EXPECT_EQ(read_job(record).trace.at(0).matrix.panels.size(), count);
  EXPECT_LT(peak_kilobytes() - before, 20000);
}

TEST(Records, MutationsAreRefusedOrHarmless) {
  const Problem problem = stored_problem();
  Random random = seeded();
  for (int kind = 0; kind < 6; ++kind) {
    LocalExecutor executor;
    Options options = with_method(kind == 1 ? Method::f4sat : Method::automatic);
    options.radical = kind == 3;
    const auto solve = [&] {
      if (kind >= 4) return solve_stored(kind == 4 ? "interpolation" : "radical", options);
      return (kind < 2 ? sat_f4 : colon_fglm)(problem.ring, problem.ideal, problem.by, options);
    };
    const GroebnerBasis wanted = solve();
    options.executor = &executor;
    ASSERT_EQ(solve(), wanted);

    int accepted = 0;
    for (int round = 0; round < rounds(3000); ++round) {
      std::string record = round % 10 == 0 ? executor.batch : executor.job;
      for (auto changes = 1 + random.below(3); changes > 0; --changes) {
        char& byte =
            record[random.below(record.size() / 4) * 4 + (random.below(4) == 0 ? random.below(4) : 0)];
        byte = static_cast<char>(random.below(2) == 0 ? random.next() : byte + random.below(3) - 1);
      }
      if (random.below(16) == 0) record.resize(random.below(record.size()));
      accepted += exercise(resealed(record)) ? 1 : 0;
    }
    EXPECT_GT(accepted, 0);
    EXPECT_LT(accepted, rounds(3000));
  }
}

}  // namespace
}  // namespace saturation::core::testing
