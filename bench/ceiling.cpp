// Prints the name of the kernel and its multiply-adds in a second modulo a prime, at best: on one thread, for
// a deep panel that stays in the cache. It takes the median, since other users of a core come and go.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <numeric>
#include <string>

#include "numeric/field/kernels.hpp"

int main(int count, char** arguments) {
  using namespace saturation::core;
  if (count != 2) return 2;
  const Field field(std::stoul(arguments[1]));
  const Kernels kernels = select_kernels();
  constexpr std::size_t depth = 60;
  constexpr std::size_t width = 480;
  constexpr int calls = 20;
  const std::vector<Element> coefficients(depth * width, field.largest());
  const std::vector<Accumulator> multipliers(depth * most_lanes, field.smallest());
  std::vector<Accumulator> sums(width * most_lanes);
  std::vector<std::uint32_t> columns(width);
  std::iota(columns.begin(), columns.end(), 0);
  std::vector<ScaledRow> rows(depth);
  for (std::size_t i = 0; i < depth; ++i) rows[i] = {&coefficients[i * width], &multipliers[i * most_lanes]};

  std::vector<std::chrono::duration<double>> times(301);
  for (auto& time : times) {
    const auto start = std::chrono::steady_clock::now();
    for (int call = 0; call < calls; ++call)
      kernels.add_panel(field, {sums.data(), most_lanes, rows.data(), depth, columns.data(), 0, width});
    time = std::chrono::steady_clock::now() - start;
  }
  std::ranges::sort(times);
  std::cout << kernels.name << ' ' << calls * depth * width * most_lanes / times[times.size() / 2].count()
            << '\n';
}
