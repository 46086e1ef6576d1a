#include "numeric/linear/algebra.hpp"

#include <array>

namespace SATURATION_MODEL {
namespace {

/// One or two rows of large elements are multiplied column by column.
std::size_t strip_of(const Product& product) {
  return element_words > 1 && product.height <= 2 ? 2 : Algebra::strip;
}

std::size_t cost_of_strip(const Product& product) {
  return product.height * (product.depth + 4) * strip_of(product);
}

}  // namespace

void Algebra::charge_product(const Product& product) {
  const std::size_t columns = product.end - product.begin;
  context.charge(Cost::product, cost_of_strip(product) * divide_up(columns, strip_of(product)) + 1250);
  context.tally(product.height * product.depth * columns);
}

void Algebra::add_product_alone(const Product& product) const {
  constexpr std::size_t strips_in_cache = 16;
  constexpr std::size_t rows_in_cache = Product::most_in_place;
  const std::size_t step = (product.height <= rows_in_cache ? 16 : 1) * strips_in_cache * strip_of(product);
  for (Product part = product; part.begin < product.end; part.begin = part.end) {
    part.end = std::min(product.end, part.begin + step);
    for (std::size_t row = 0; row < product.height; row += rows_in_cache) {
      context.check_interrupt();
      part.target = product.target + row;
      part.left = product.left + row;
      part.height = std::min(rows_in_cache, product.height - row);
      add_product_part(kernels, field, part);
    }
  }
}

void Algebra::add_product(const Product& product) {
  if (product.height == 0 || product.depth == 0 || product.begin >= product.end) return;
  constexpr std::size_t rows_of_two_tiles = 12;
  charge_product(product);
  const std::size_t width = strip_of(product);
  const std::size_t strips = divide_up(product.end - product.begin, width);
  // The strips [first, last) of the rows [top, bottom).
  const auto add_part = [&](std::size_t first, std::size_t last, std::size_t top, std::size_t bottom) {
    add_product_alone({product.target + top, product.left + top, product.right, bottom - top, product.depth,
                       product.begin + first * width, std::min(product.end, product.begin + last * width)});
  };
  // A narrow product has thin bands of rows, so that threads can share it, unless it may be in place.
  const std::size_t band = product.depth > Product::most_in_place && strips < 2UL * context.threads()
                               ? rows_of_two_tiles
                               : Product::most_in_place;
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
  // Large elements cost most in thin products.
  const std::size_t least = products_per_thread / (element_words == 1 ? 1 : 1 + 4 / product.height);
  context.parallel_ranges(bands * strips, divide_up(least * bands, cost_of_strip(product)), add_cells);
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
