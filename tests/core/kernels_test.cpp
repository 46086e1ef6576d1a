#include "numeric/field/kernels.hpp"

#include <algorithm>

#include "seeds.hpp"

namespace saturation::core::testing {
namespace {

/// Extreme values bring the sums closest to overflow.
class Values {
 public:
  Values(const Field& field, Random& random) : field_(field), random_(random), mode_(random.below(4)) {}
  Element operator()() {
    if (mode_ == 0) return field_.largest();
    if (mode_ == 1) return random_.below(8) == 0 ? field_.largest() : field_.smallest();
    return field_.random(random_);
  }

 private:
  const Field& field_;
  Random& random_;
  std::uint64_t mode_;
};

using Table = std::vector<std::vector<Element>>;

Table random_table(const Field& field, Random& random, std::size_t rows, std::size_t columns) {
  Values values(field, random);
  Table table(rows, std::vector<Element>(columns));
  for (std::vector<Element>& row : table) std::ranges::generate(row, std::ref(values));
  return table;
}

std::vector<Element*> rows_of(Table& table) {
  std::vector<Element*> rows;
  for (std::vector<Element>& row : table) rows.push_back(row.data());
  return rows;
}

class EachKernel : public ::testing::TestWithParam<Kernels> {};

TEST_P(EachKernel, ProductIsThatOfScalarArithmetic) {
  Random random = seeded();
  for (int round = 0; round < rounds(300); ++round) {
    const Field field(random_characteristic(random));
    const std::size_t height = 1 + random.below(round % 3 == 0 ? 60 : 14);
    const std::size_t depth = 1 + random.below(round % 2 == 0 ? 9 : 300);
    const std::size_t end = 1 + random.below(round % 3 == 0 ? 250 : 90);
    const std::size_t begin = random.below(round % 3 == 0 ? 1 + end / 8 : end);
    Table left = random_table(field, random, height, depth);
    Table right = random_table(field, random, depth, end);
    Table target = random_table(field, random, height, end);
    Table wanted = target;
    for (std::size_t i = 0; i < height; ++i) {
      for (std::size_t j = begin; j < end; ++j) {
        for (std::size_t k = 0; k < depth; ++k)
          wanted[i][j] = field.add(wanted[i][j], field.multiply(left[i][k], right[k][j]));
      }
    }
    GetParam().add_product(field, {rows_of(target).data(), rows_of(left).data(), rows_of(right).data(),
                                   height, depth, begin, end});
    ASSERT_EQ(target, wanted) << "modulo " << field.prime();
  }
}

TEST_P(EachKernel, FormsAreThoseOfScalarArithmetic) {
  Random random = seeded();
  for (int round = 0; round < rounds(300); ++round) {
    const Field field(random_characteristic(random));
    const std::size_t width = 1 + random.below(20);
    std::vector<std::uint32_t> columns(random.below(round % 2 == 0 ? 9 : 300));
    std::ranges::generate(columns, [&] { return random.below(width); });
    const std::vector<Element> coefficients = random_table(field, random, 1, columns.size()).front();
    std::vector<Element> forms = random_table(field, random, 1, width * forms_at_once).front();
    const std::size_t target = random.below(width) * forms_at_once;
    std::vector<Element> wanted = forms;
    for (std::size_t j = 0; j < columns.size(); ++j) {
      for (std::size_t i = 0; i < forms_at_once; ++i) {
        const Element product = field.multiply(coefficients[j], forms[columns[j] * forms_at_once + i]);
        wanted[target + i] = field.add(wanted[target + i], field.negate(product));
      }
    }
    GetParam().subtract_forms(
        field, {&forms[target], forms.data(), columns.data(), coefficients.data(), columns.size()});
    ASSERT_EQ(forms, wanted) << "modulo " << field.prime();
  }
}

TEST_P(EachKernel, BundlesAreThoseOfScalarArithmetic) {
  Random random = seeded();
  for (int round = 0; round < rounds(200); ++round) {
    std::vector<std::uint32_t> primes(1 + random.below(bundle_size));
    std::ranges::generate(primes, [&] { return random_characteristic(random); });
    const Fields fields(primes);
    const auto random_bundles = [&](std::size_t count) {
      std::vector<Bundle> bundles(count);
      for (std::size_t run = 0; run < bundle_size; ++run) {
        Values values(fields.each[run], random);
        for (Bundle& bundle : bundles) bundle[run] = values();
      }
      return bundles;
    };
    const std::size_t targets = 1 + random.below(6);
    const std::size_t depth = 1 + random.below(round % 2 == 0 ? 4 : 100);
    std::vector<std::uint32_t> columns(1 + random.below(20));
    std::ranges::generate(columns, [&] { return random.below(columns.size()); });
    const std::size_t begin = random.below(columns.size());
    const std::vector<Bundle> coefficients = random_bundles(depth * columns.size());
    const std::vector<Bundle> multipliers = random_bundles(depth * targets);
    const Bundle factor = random_bundles(1).front();
    const bool is_scaled = random.below(2) == 0;
    std::vector<ScaledBundles> rows;
    while (rows.size() < depth)
      rows.push_back({&coefficients[rows.size() * columns.size()], &multipliers[rows.size() * targets]});
    std::vector<Bundle> sums = random_bundles(columns.size() * targets);
    std::vector<Bundle> wanted = sums;
    for (std::size_t run = 0; run < bundle_size; ++run) {
      const Field& field = fields.each[run];
      for (std::size_t i = begin * targets; i < sums.size(); ++i) {
        Accumulator& sum = wanted[columns[i / targets] * targets + i % targets][run];
        for (const ScaledBundles& row : rows)
          sum = field.reduce(sum - row.coefficients[i / targets][run] * row.multipliers[i % targets][run]);
      }
      for (Bundle& sum : wanted) sum[run] = field.reduce(sum[run] * (is_scaled ? factor[run] : 1));
    }
    GetParam().subtract_bundles(
        fields, {sums.data(), targets, rows.data(), depth, columns.data(), begin, columns.size()});
    const bool has_entry =
        GetParam().normalize_bundles(fields, sums.data(), sums.size(), is_scaled ? &factor : nullptr);
    ASSERT_EQ(sums, wanted);
    ASSERT_EQ(has_entry, wanted != std::vector<Bundle>(wanted.size()));
  }
}

TEST_P(EachKernel, PanelIsThatOfScalarArithmetic) {
  Random random = seeded();
  for (int round = 0; round < rounds(300); ++round) {
    const Field field(random_characteristic(random));
    const std::size_t lanes = lane_step * (1 + random.below(most_lanes / lane_step));
    const std::size_t count = 1 + random.below(round % 2 == 0 ? 4 : 150);
    const std::size_t end = 1 + random.below(200);
    const std::size_t begin = random.below(end);
    const Table panel = random_table(field, random, count, end);
    std::vector<std::vector<Accumulator>> multipliers;
    std::vector<ScaledRow> rows;
    for (const std::vector<Element>& row : random_table(field, random, count, lanes))
      multipliers.emplace_back(row.begin(), row.end());
    for (std::size_t i = 0; i < count; ++i) rows.push_back({panel[i].data(), multipliers[i].data()});
    std::vector<std::uint32_t> columns(end);
    std::ranges::generate(columns, [&] { return random.below(end); });

    std::vector<Accumulator> sums(end * lanes);
    std::vector<Accumulator> wanted(end * lanes);
    for (int repeat = 0; repeat < 3; ++repeat) {
      GetParam().add_panel(field, {sums.data(), lanes, rows.data(), count, columns.data(), begin, end});
      for (std::size_t place = begin * lanes; place < end * lanes; ++place) {
        Accumulator& sum = wanted[columns[place / lanes] * lanes + place % lanes];
        for (std::size_t i = 0; i < count; ++i)
          sum = field.reduce(sum - panel[i][place / lanes] * multipliers[i][place % lanes]);
      }
    }
    const bool any = GetParam().normalize(field, sums.data(), sums.size(), -1);
    ASSERT_EQ(sums, wanted) << "modulo " << field.prime();
    ASSERT_EQ(any, wanted != std::vector<Accumulator>(wanted.size()));
  }
}

TEST_P(EachKernel, PanelIsThatOfThePortableKernel) {
  Random random = seeded();
  for (int round = 0; round < rounds(100); ++round) {
    // Over the integers the sums must agree as they stand, and small values keep them from overflowing.
    const bool is_over_integers = round % 2 == 0;
    const Field field(is_over_integers ? 67108859 : random_characteristic(random));
    const std::size_t count = 1 + random.below(150);
    const Table panel = random_table(field, random, count, 100);
    const std::vector<Element> factors = random_table(field, random, 1, count * most_lanes).front();
    const std::vector<Accumulator> multipliers(factors.begin(), factors.end());
    std::vector<ScaledRow> rows;
    for (std::size_t i = 0; i < count; ++i) rows.push_back({panel[i].data(), &multipliers[i * most_lanes]});
    std::vector<std::uint32_t> columns(100);
    std::ranges::generate(columns, [&] { return random.below(100); });
    const auto sums_by = [&](const Kernels& kernels) {
      std::vector<Accumulator> sums(100 * most_lanes);
      kernels.add_panel(
          field, {sums.data(), most_lanes, rows.data(), count, columns.data(), 0, 100, is_over_integers});
      if (!is_over_integers) kernels.normalize(field, sums.data(), sums.size(), 1);
      return sums;
    };
    ASSERT_EQ(sums_by(GetParam()), sums_by(portable_kernels())) << "modulo " << field.prime();
  }
}

INSTANTIATE_TEST_SUITE_P(Available, EachKernel, ::testing::ValuesIn(available_kernels()),
                         [](const auto& parameter) { return parameter.param.name; });

TEST(Field, SizesAreThePrimes) {
  Random random = seeded();
  for (int round = 0; round < rounds(20000); ++round) {
    const std::uint64_t number = round < 10000 ? round : random.below(1UL << 32);
    bool is_prime = number >= 2 && number < 1UL << 31;
    for (std::uint64_t divisor = 2; is_prime && divisor * divisor <= number; ++divisor)
      is_prime = number % divisor != 0;
    ASSERT_EQ(is_field_size(number), is_prime) << number;
  }
  // Strong pseudoprimes to the base 2, and to the bases 2, 3 and 5.
  for (const std::uint64_t number : {2047, 1373653, 25326001}) EXPECT_FALSE(is_field_size(number));
}

TEST(Field, InversesMultiplyToOne) {
  Random random = seeded();
  for (int round = 0; round < rounds(5000); ++round) {
    const Field field(random_characteristic(random));
    const Element value = Values(field, random)();
    ASSERT_TRUE(value == 0 || field.multiply(value, field.inverse(value)) == 1) << value;
  }
}

}  // namespace
}  // namespace saturation::core::testing
