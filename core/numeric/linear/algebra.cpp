#include "numeric/linear/algebra.hpp"

#include <array>

namespace SATURATION_MODEL {

void Algebra::add_product(const Product& product) {
  if (product.height == 0 || product.depth == 0 || product.begin >= product.end) return;
  // One or two rows of large elements are multiplied column by column.
  const std::size_t strip = element_words > 1 && product.height <= 2 ? 2 : 32;
  constexpr std::size_t strips_in_cache = 16;
  constexpr std::size_t rows_in_cache = Product::most_in_place;
  constexpr std::size_t rows_of_two_tiles = 12;
  // About three microseconds. Large elements cost by the square of their size, and most in thin products.
  const std::size_t products_per_thread =
      element_words == 1 ? 80000 : 80000 / (element_words * element_words) / (1 + 4 / product.height);
  const std::size_t per_strip = product.height * (product.depth + 4) * strip;
  const std::size_t strips = divide_up(product.end - product.begin, strip);
  context.charge(Cost::product, per_strip * strips + 1250);
  context.tally(product.height * product.depth * (product.end - product.begin));
  // The strips [first, last) of the rows [top, bottom).
  const auto add_part = [&](std::size_t first, std::size_t last, std::size_t top, std::size_t bottom) {
    const std::size_t step = product.height <= rows_in_cache ? 16 * strips_in_cache : strips_in_cache;
    for (; first < last; first += step) {
      Product part = product;
      part.begin = product.begin + first * strip;
      part.end = std::min(product.end, product.begin + std::min(last, first + step) * strip);
      for (std::size_t row = top; row < bottom; row += rows_in_cache) {
        context.check_interrupt();
        part.target = product.target + row;
        part.left = product.left + row;
        part.height = std::min(rows_in_cache, bottom - row);
        add_product_part(kernels, field, part);
      }
    }
  };
  // A narrow product has thin bands of rows, so that threads can share it, unless it may be in place.
  const std::size_t band = product.depth > Product::most_in_place && strips < 2UL * context.threads()
                               ? rows_of_two_tiles
                               : rows_in_cache;
  const std::size_t bands = divide_up(product.height, band);
  // A cell is one strip of one band. They are dealt out in lines across the shorter side.
  const std::size_t line = std::min(bands, strips);
  const auto add_cells = [&](std::size_t first, std::size_t last) {
    while (first < last) {
      const std::size_t lines = first % line == 0 ? std::max<std::size_t>((last - first) / line, 1) : 1;
      const std::size_t cells = std::min(line - first % line, last - first);
      std::array across{first % line, first % line + cells};
      std::array along{first / line, first / line + lines};
      if (bands > strips) std::swap(across, along);
      add_part(along[0], along[1], across[0] * band, std::min(product.height, across[1] * band));
      first += lines * cells;
    }
  };
  context.parallel_ranges(bands * strips, divide_up(products_per_thread * bands, per_strip), add_cells);
}

void Algebra::fill_planes(Coefficients& block) {
  constexpr std::size_t values_per_thread = 1024;
  if (element_words == 1) return;
  const std::size_t count = std::size_t{block.rows} * block.width;
  block.planes = Buffer<PlaneElement>(count * field.planes().size(), context.arena());
  context.parallel_ranges(count, values_per_thread, [&](std::size_t begin, std::size_t end) {
    spread(kernels, field, {values_of(block, 0) + begin, end - begin}, block.planes.data() + begin, count);
  });
}

PlaneSum* Algebra::scratch_sums(unsigned slot, std::size_t count) {
  Buffer<PlaneSum>& sums = scratch_[slot];
  if (sums.size() < count) {
    sums = {};
    sums = Buffer<PlaneSum>(count, context.arena(), Contents::unset);
  }
  return sums.data();
}

}  // namespace SATURATION_MODEL
