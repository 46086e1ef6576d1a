// Matrix products by Winograd's inner product: a b + c d = (a + d)(c + b) - a c - b d, where a c is the same
// along a row of the result and b d along a column. One addition of packed pairs forms both factors. That
// takes as many instructions as two plain products, but half the multiplications and loads. Panels gain
// nothing from it, since they would pack their pairs for too few lanes.
#pragma once

#include "arith/kernels.hpp"
#include "arith/vector_arithmetic.hpp"

namespace saturation {

/// `Simd` also gives vectors of twice `width` elements (Elements). Its `interleave` makes two vectors of
/// pairs from two of those, in an order that `low_halves` undoes.
template <class Simd>
class PairedProduct : VectorArithmetic<Simd> {
 public:
  /// Whether the packed operands are used often enough.
  static bool pays(const Field& field, const Product& product) {
    return field.products_per_fold() >= least_run && product.height >= 3 * tile_rows &&
           product.depth >= lane_step && product.end - product.begin >= 8 * strip_columns;
  }

  /// Leaves the last few columns out, and returns the first of them.
  SATURATION_TARGET static std::size_t add(const Field& field, const Product& product) {
    const Constants constants = constants_of(field);
    Product part = product;
    part.end -= (product.end - product.begin) % strip_columns;
    for (std::size_t first = 0; first < product.depth; first += part.depth) {
      const std::size_t left = product.depth - first;
      part.depth = std::min(left, round_up(left / divide_up(left, most_depth), 2));
      part.right = product.right + first;
      for (std::size_t row = 0; row < product.height; row += most_height) {
        part.target = product.target + row;
        part.left = product.left + row;
        part.height = std::min(most_height, product.height - row);
        add_part(constants, part, first);
      }
    }
    return part.end;
  }

 private:
  using Base = VectorArithmetic<Simd>;
  using Base::centre, Base::constants_of, Base::nearly_reduce, Base::reloaded, Base::width;
  using typename Base::Constants, typename Base::Wide;
  using Elements = typename Simd::Elements;

  static constexpr std::size_t tile_vectors = Simd::tile_vectors;
  static constexpr std::size_t tile_rows = Simd::tile_size / tile_vectors;
  static constexpr std::size_t strip_columns = tile_vectors * width;
  using Tile = Wide[tile_rows][tile_vectors];

  /// A run is the products between two folds. In shorter ones, the terms a c and b d cost what the pairs
  /// save.
  static constexpr std::size_t least_run = 24;
  /// Both packed operands then fit the first-level cache.
  static constexpr std::size_t most_depth = 120;
  static constexpr std::size_t most_height = Product::most_in_place;
  static_assert(most_depth >= Product::most_in_place && most_height % tile_rows == 0);

  /// A packed operand has a step for each pair, and before each run one with minus the sum of its pairs'
  /// products.
  static constexpr std::size_t most_steps = most_depth / 2 + divide_up(most_depth, least_run);
  using Scalars = Accumulator[tile_rows];
  using Vectors = Wide[tile_vectors];

  SATURATION_INLINE std::size_t end_of_run(const Constants& constants, std::size_t k, std::size_t depth) {
    return std::min(depth, k + constants.products_per_fold / 2 * 2);
  }

  SATURATION_INLINE Elements load(const Element* source) {
    Elements elements;
    std::memcpy(&elements, source, sizeof elements);
    return elements;
  }

  /// The pairs of the left factor are swapped, and zero completes an odd depth.
  SATURATION_INLINE void pack_row(const Constants& constants, const Element* values, std::size_t depth,
                                  Scalars* step, std::size_t row) {
    for (std::size_t k = 0; k < depth;) {
      Accumulator& head = (*step++)[row];
      Accumulator sum = 0;
      for (const std::size_t end = end_of_run(constants, k, depth); k < end; k += 2) {
        const Accumulator next = k + 1 < depth ? values[k + 1] : 0;
        (*step++)[row] = Accumulator{values[k]} << 32 | (next & 0xffffffff);
        sum -= values[k] * next;
      }
      head = sum;
    }
  }

  SATURATION_INLINE void pack_strip(const Constants& constants, const Product& part, std::size_t column,
                                    Vectors* step) {
    for (std::size_t k = 0; k < part.depth;) {
      Vectors& head = *step++;
      Vectors sums = {};
      for (const std::size_t end = end_of_run(constants, k, part.depth); k < end; k += 2) {
        const Element* const low = part.right[k] + column;
        const Element* const high = part.right[std::min(k + 1, part.depth - 1)] + column;
        __builtin_prefetch(low + 2 * strip_columns);
        __builtin_prefetch(high + 2 * strip_columns);
        Vectors& pairs = *step++;
        SATURATION_UNROLL for (std::size_t v = 0; v < tile_vectors; v += 2)
            Simd::interleave(load(low + v * width), load(high + v * width), pairs + v);
        SATURATION_UNROLL for (std::size_t v = 0; v < tile_vectors; ++v) sums[v] -=
            Simd::multiply(pairs[v], Simd::high_half(pairs[v]));
      }
      SATURATION_UNROLL for (std::size_t v = 0; v < tile_vectors; ++v) head[v] = sums[v];
    }
  }

  enum class Step : std::uint8_t { first_head, later_head, pair };

  template <Step Kind>
  SATURATION_INLINE void add_step(const Constants& constants, const Scalars& scalars, const Vectors& vectors,
                                  Tile& tile) {
    SATURATION_UNROLL for (std::size_t s = 0; s < tile_rows; ++s) {
      const Wide scalar = Wide{} + scalars[s];
      SATURATION_UNROLL for (std::size_t v = 0; v < tile_vectors; ++v) {
        Wide& sum = tile[s][v];
        if constexpr (Kind == Step::pair) {
          const Wide factors = Simd::add_stored_halves(scalar, &vectors[v]);
          sum = Simd::add_in_place(sum, Simd::multiply(factors, Simd::high_half(factors)));
        } else if constexpr (Kind == Step::first_head) {
          sum = Simd::add_stored(scalar, &vectors[v]);
        } else {
          const Wide high = Simd::multiply_stored(Simd::high_half(sum), &constants.fold_factor);
          sum = Simd::add_in_place(sum & reloaded(constants).low_half, high);
          sum = Simd::add_in_place(sum, Simd::add_stored(scalar, &vectors[v]));
        }
      }
    }
  }

  /// The sums may wrap around within a run, at whose end they are those of the plain products.
  SATURATION_INLINE void accumulate(const Constants& constants, const Scalars* scalars,
                                    const Vectors* vectors, std::size_t depth, Tile& tile) {
    add_step<Step::first_head>(constants, *scalars++, *vectors++, tile);
    for (std::size_t k = 0;;) {
      for (const std::size_t end = end_of_run(constants, k, depth); k < end; k += 2)
        add_step<Step::pair>(constants, *scalars++, *vectors++, tile);
      if (k >= depth) return;
      add_step<Step::later_head>(constants, *scalars++, *vectors++, tile);
    }
  }

  /// The left factor of the part starts in the column `first`.
  SATURATION_TARGET static void add_part(const Constants& constants, const Product& part, std::size_t first) {
    Scalars left[most_height / tile_rows][most_steps];
    for (std::size_t row = 0; row < round_up(part.height, tile_rows); ++row)
      pack_row(constants, part.left[std::min(row, part.height - 1)] + first, part.depth,
               left[row / tile_rows], row % tile_rows);
    const Elements prime = Simd::low_halves(constants.prime, constants.prime);
    const Elements smallest = Simd::low_halves(constants.smallest, constants.smallest);
    const Elements largest = Simd::low_halves(constants.largest, constants.largest);
    Vectors strip[most_steps];
    for (std::size_t column = part.begin; column < part.end; column += strip_columns) {
      pack_strip(constants, part, column, strip);
      for (std::size_t row = 0; row < part.height; row += tile_rows) {
        Tile tile;
        accumulate(constants, left[row / tile_rows], strip, part.depth, tile);
        SATURATION_UNROLL for (std::size_t s = 0; s < tile_rows; ++s) {
          if (row + s == part.height) break;
          Element* const target = part.target[row + s] + column;
          __builtin_prefetch(target + 2 * strip_columns, 1);
          SATURATION_UNROLL for (std::size_t v = 0; v < tile_vectors; v += 2) {
            const Constants& fresh = reloaded(constants);
            const Elements term =
                Simd::low_halves(nearly_reduce(fresh, tile[s][v]), nearly_reduce(fresh, tile[s][v + 1]));
            const Elements sum = centre(load(target + v * width) + term, prime, smallest, largest);
            std::memcpy(target + v * width, &sum, sizeof sum);
          }
        }
      }
    }
  }
};

}  // namespace saturation
