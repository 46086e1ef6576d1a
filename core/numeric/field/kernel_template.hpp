// The inner loops for one field. A file that includes it first defines SATURATION_TARGET, the attribute
// of its instruction set, and then instantiates KernelTemplate with a description of its vectors.
#pragma once

#include <utility>

#include "numeric/field/bundle_kernels.hpp"
#include "numeric/field/kernels.hpp"

namespace saturation::core {

template <class Simd>
class KernelTemplate : VectorArithmetic<Simd> {
 public:
  static Kernels table(const char* name) {
    return {name,
            Simd::speed,
            add_panel,
            add_product,
            normalize,
            subtract_forms,
            BundleKernels<Simd>::subtract_panel,
            BundleKernels<Simd>::normalize};
  }

 private:
  using Base = VectorArithmetic<Simd>;
  using Base::accumulate, Base::centre, Base::nearly_reduce, Base::constants_of, Base::fold, Base::load,
      Base::reduce, Base::reloaded, Base::store, Base::width;
  using typename Base::Constants, typename Base::Narrow, typename Base::Wide;

  static constexpr std::size_t rows_in_cache = 60;

  /// Up to `rows_in_cache` rows of a panel, with their multipliers in the order in which the tiles read them.
  struct PackedPanel {
    Wide multipliers[rows_in_cache * most_lanes / width];
    const Element* rows[rows_in_cache];
    std::size_t depth;
    /// The rows that come next, of which each tile fetches the start of a few.
    const ScaledRow* coming;
    const ScaledRow* coming_end;
    std::size_t coming_column;
  };

  template <std::size_t Vectors, bool Prefetch>
  struct PanelOperands {
    const Element* const* rows;
    const Wide* multipliers;
    std::size_t column;
    [[nodiscard]] const Wide* vector(std::size_t k, std::size_t v) const {
      return &multipliers[k * Vectors + v];
    }
    [[nodiscard]] SATURATION_TARGET const Element* scalars(std::size_t k) const {
      const Element* values = rows[k] + column;
      __asm__("" : "+r"(values));  // One address for the whole tile, not one register for each column.
      if constexpr (Prefetch) __builtin_prefetch(values + 32);
      return values;
    }
  };

  template <std::size_t Columns, std::size_t Vectors, bool Prefetch>
  SATURATION_INLINE void panel_tile(const Constants& constants, const PackedPanel& panel,
                                    const PanelUpdate& update, std::size_t lane) {
    Wide tile[Columns][Vectors];
    const Wide* const multipliers = panel.multipliers + lane / width * panel.depth;
    accumulate(constants, PanelOperands<Vectors, Prefetch>{panel.rows, multipliers, update.begin},
               panel.depth, tile);
    const Constants& fresh = reloaded(constants);
    const Wide factor = fresh.fold_factor;
    const Wide low_half = fresh.low_half;
    SATURATION_UNROLL for (std::size_t s = 0; s < Columns; ++s) {
      Accumulator* const sum = update.sums + update.columns[update.begin + s] * update.lanes + lane;
      SATURATION_UNROLL for (std::size_t v = 0; v < Vectors; ++v) {
        const Wide value = load(sum + v * width) + tile[s][v];
        store(sum + v * width, Simd::multiply(Simd::high_half(value), factor) + (value & low_half));
      }
    }
  }

  template <std::size_t Columns, std::size_t Vectors>
  SATURATION_TARGET static void panel_tiles(const Constants& constants, PackedPanel& panel,
                                            PanelUpdate update) {
    for (; update.begin + Columns <= update.end; update.begin += Columns) {
      if (update.begin + 2 * rows_in_cache >= update.end) {
        const ScaledRow* const stop = std::min(panel.coming + Columns, panel.coming_end);
        for (const ScaledRow* row = std::exchange(panel.coming, stop); row < stop; ++row) {
          __builtin_prefetch(row->coefficients + panel.coming_column, 0, 2);
          __builtin_prefetch(row->coefficients + panel.coming_column + 16, 0, 2);
          for (std::size_t lane = 0; lane < update.lanes; lane += lane_step)
            __builtin_prefetch(row->multipliers + lane, 0, 2);
        }
      }
      for (std::size_t lane = 0; lane < update.lanes; lane += Vectors * width) {
        if (update.begin + 2 * Columns <= update.end) {
          SATURATION_UNROLL for (std::size_t s = Columns; s < 2 * Columns; ++s) {
            const Accumulator* const next =
                update.sums + update.columns[update.begin + s] * update.lanes + lane;
            SATURATION_UNROLL for (std::size_t i = 0; i < Vectors * width; i += lane_step)
                __builtin_prefetch(next + i, 1);
          }
        }
        if (lane == 0) {
          panel_tile<Columns, Vectors, true>(constants, panel, update, lane);
        } else {
          panel_tile<Columns, Vectors, false>(constants, panel, update, lane);
        }
      }
    }
    if constexpr (Columns > 1) {
      if (update.begin < update.end) panel_tiles<Columns / 2, Vectors>(constants, panel, update);
    }
  }

  template <std::size_t Vectors>
  SATURATION_TARGET static void panel_of_width(const Field& field, const PanelUpdate& update) {
    if constexpr (Vectors * width > lane_step) {
      if (update.lanes % (Vectors * width) != 0) return panel_of_width<Vectors - 1>(field, update);
    }
    Constants constants = constants_of(field);
    if (update.is_over_integers) {
      constants.fold_factor = Wide{};
      constants.low_half = ~Wide{};
      constants.products_per_fold = rows_in_cache;
    }
    PackedPanel panel;
    const ScaledRow* rows = update.rows;
    for (std::size_t left = update.row_count; left > 0; left -= panel.depth, rows += panel.depth) {
      panel.depth = left / ((left + rows_in_cache - 1) / rows_in_cache);
      for (std::size_t k = 0; k < panel.depth; ++k) {
        panel.rows[k] = rows[k].coefficients;
        __builtin_prefetch(rows[k].coefficients + update.begin + 16);
        for (std::size_t lane = 0; lane < update.lanes; lane += Vectors * width) {
          std::memcpy(panel.multipliers + lane / width * panel.depth + k * Vectors,
                      rows[k].multipliers + lane, Vectors * sizeof(Wide));
        }
      }
      const PanelUpdate* const next = left > panel.depth || update.next == nullptr ? &update : update.next;
      panel.coming = next == &update ? rows + panel.depth : next->rows;
      panel.coming_end = std::min(next->rows + next->row_count, panel.coming + rows_in_cache);
      panel.coming_column = next->begin;
      panel_tiles<std::min<std::size_t>(Simd::tile_size / Vectors, 12), Vectors>(constants, panel, update);
    }
  }

  /// Below 2^16 a product c m is congruent to (c mod 256) m + (c div 256) (256 m): a sum of two products of
  /// 16-bit numbers, of which a vector holds twice as many, and of which `rows_in_cache` fit 32 bits.
  struct ShortPanel {
    static constexpr std::size_t columns = 48;
    Wide multipliers[rows_in_cache][most_lanes / (2 * width)];
    std::int32_t coefficients[rows_in_cache][columns];
    std::size_t depth;
  };

  template <std::size_t Vectors>
  SATURATION_INLINE void short_tile(const ShortPanel& panel, std::size_t column, std::size_t count,
                                    const PanelUpdate& update, std::size_t lane) {
    constexpr std::size_t columns = Simd::tile_size / 2;
    Wide tile[columns][Vectors] = {};
    for (std::size_t k = 0; k < panel.depth; ++k) {
      SATURATION_UNROLL for (std::size_t s = 0; s < columns; ++s) {
        const Wide scalar = Simd::broadcast(panel.coefficients[k][column + s]);
        SATURATION_UNROLL for (std::size_t v = 0; v < Vectors; ++v) {
          tile[s][v] =
              Simd::add_short_products(tile[s][v], scalar, panel.multipliers[k][lane / (2 * width) + v]);
        }
      }
    }
    SATURATION_UNROLL for (std::size_t s = 0; s < columns; ++s) {
      if (column + s >= count) break;
      Accumulator* const sum = update.sums + update.columns[update.begin + column + s] * update.lanes + lane;
      SATURATION_UNROLL for (std::size_t v = 0; v < Vectors; ++v) {
        store(sum + 2 * v * width,
              load(sum + 2 * v * width) + Simd::multiply(tile[s][v], Simd::broadcast(1)));
        store(sum + (2 * v + 1) * width, load(sum + (2 * v + 1) * width) +
                                             Simd::multiply(Simd::high_half(tile[s][v]), Simd::broadcast(1)));
      }
    }
  }

  /// The sums grow by less than 2^25 for each row, so they need no folding.
  template <std::size_t Vectors>
  SATURATION_TARGET static void short_panel(const Field& field, PanelUpdate update) {
    const Constants constants = constants_of(field);
    const std::size_t begin = update.begin;
    ShortPanel panel;
    for (; update.row_count > 0; update.row_count -= panel.depth, update.rows += panel.depth) {
      panel.depth = update.row_count / ((update.row_count + rows_in_cache - 1) / rows_in_cache);
      for (std::size_t k = 0; k < panel.depth; ++k) {
        for (std::size_t lane = 0; lane < update.lanes; lane += width) {
          const Wide plain = load(update.rows[k].multipliers + lane);
          const Wide pair = (plain & 0xffff) | (reduce(constants, plain * 256) & 0xffff) << 16;
          Wide& packed = panel.multipliers[k][lane / (2 * width)];
          packed = lane / width % 2 == 0 ? pair : packed | pair << 32;
        }
      }
      for (update.begin = begin; update.begin < update.end; update.begin += ShortPanel::columns) {
        const std::size_t count = std::min(ShortPanel::columns, update.end - update.begin);
        for (std::size_t k = 0; k < panel.depth; ++k) {
          const Element* const values = update.rows[k].coefficients + update.begin;
          const auto split = [&](std::size_t j) { return (values[j] & 255) + (values[j] >> 8) * 65536; };
          if (count == ShortPanel::columns) {
            for (std::size_t j = 0; j < ShortPanel::columns; j += 16)
              __builtin_prefetch(values + 2 * ShortPanel::columns + j);
            for (std::size_t j = 0; j < ShortPanel::columns; ++j) panel.coefficients[k][j] = split(j);
          } else {
            for (std::size_t j = 0; j < ShortPanel::columns; ++j)
              panel.coefficients[k][j] = j < count ? split(j) : 0;
          }
        }
        for (std::size_t column = 0; column < count; column += Simd::tile_size / 2) {
          const std::size_t next = update.begin + column + Simd::tile_size / 2;
          for (std::size_t j = next; j < std::min(update.end, next + Simd::tile_size / 2); ++j) {
            for (std::size_t i = 0; i < update.lanes; i += lane_step)
              __builtin_prefetch(update.sums + update.columns[j] * update.lanes + i, 1);
          }
          for (std::size_t lane = 0; lane < update.lanes; lane += 2 * Vectors * width)
            short_tile<Vectors>(panel, column, count, update, lane);
        }
      }
    }
  }

  /// One row needs no packing and no tiles, whose ragged ends would cost more than a short row.
  SATURATION_TARGET static void single_row(const Field& field, const PanelUpdate update) {
    const Constants constants = constants_of(field);
    const ScaledRow row = *update.rows;
    for (std::size_t j = update.begin; j < update.end; ++j) {
      const Wide coefficient = Simd::broadcast(row.coefficients[j]);
      Accumulator* const sum = update.sums + update.columns[j] * update.lanes;
      for (std::size_t lane = 0; lane < update.lanes; lane += width) {
        const Wide product = Simd::multiply(coefficient, load(row.multipliers + lane));
        store(sum + lane, fold(constants, load(sum + lane) + product));
      }
    }
  }

  SATURATION_TARGET static void add_panel(const Field& field, const PanelUpdate& update) {
    if (update.row_count == 1 && !update.is_over_integers) return single_row(field, update);
    if constexpr (width > 1) {
      if (field.prime() < 1U << 16 && !update.is_over_integers && update.row_count >= 6 &&
          update.end - update.begin >= ShortPanel::columns) {
        if (update.lanes % (4 * width) == 0) return short_panel<2>(field, update);
        if (update.lanes % (2 * width) == 0) return short_panel<1>(field, update);
      }
    }
    panel_of_width<Simd::tile_vectors>(field, update);
  }

  static constexpr std::size_t depth_in_cache = 120;
  static_assert(depth_in_cache >= Product::most_in_place);

  /// A strip of the right factor, widened and padded with zeros.
  template <std::size_t Vectors>
  struct ProductOperands {
    const Element* const* left;
    const Wide* strip;
    std::size_t first;
    struct Column {
      const Element* const* rows;
      std::size_t index;
      Element operator[](std::size_t s) const { return rows[s][index]; }
    };
    [[nodiscard]] const Wide* vector(std::size_t k, std::size_t v) const { return &strip[k * Vectors + v]; }
    [[nodiscard]] SATURATION_TARGET Column scalars(std::size_t k) const { return {left, first + k}; }
  };

  /// The first `count` elements, or a whole vector if there are enough.
  SATURATION_INLINE Wide widen(const Element* source, std::size_t count) {
    if (count >= width) return Simd::widen(source);
    Element padded[width] = {};
    SATURATION_UNROLL for (std::size_t i = 0; i + 1 < width; ++i) padded[i] = i < count ? source[i] : 0;
    return Simd::widen(padded);
  }

  SATURATION_INLINE void store_elements(Narrow elements, Element* target, std::size_t count) {
    if (count >= width) {
      std::memcpy(target, &elements, sizeof elements);
      return;
    }
    SATURATION_UNROLL for (std::size_t i = 0; i + 1 < width; ++i) {
      if (i < count) target[i] = elements[i];
    }
  }

  /// `part` covers one strip, of which only a last single vector may be incomplete.
  template <std::size_t Rows, std::size_t Vectors>
  SATURATION_TARGET static void product_tiles(const Constants& constants, const Product& part,
                                              const Wide* strip, std::size_t first, std::size_t row) {
    const std::size_t count = Vectors > 1 ? width : part.end - part.begin;
    for (; row + Rows <= part.height; row += Rows) {
      Wide tile[Rows][Vectors];
      accumulate(constants, ProductOperands<Vectors>{part.left + row, strip, first}, part.depth, tile);
      const Constants& fresh = reloaded(constants);
      const Narrow prime = Simd::narrow(fresh.prime);
      const Narrow smallest = Simd::narrow(fresh.smallest);
      const Narrow largest = Simd::narrow(fresh.largest);
      SATURATION_UNROLL for (std::size_t s = 0; s < Rows; ++s) {
        Element* const target = part.target[row + s] + part.begin;
        __builtin_prefetch(target + 32, 1);
        SATURATION_UNROLL for (std::size_t v = 0; v < Vectors; ++v) {
          const Wide sum = tile[s][v] + widen(target + v * width, count);
          store_elements(centre(Simd::narrow(nearly_reduce(fresh, sum)), prime, smallest, largest),
                         target + v * width, count);
        }
      }
    }
    if constexpr (Rows > 1) {
      if (row < part.height) product_tiles<Rows / 2, Vectors>(constants, part, strip, first, row);
    }
  }

  template <std::size_t Vectors>
  SATURATION_TARGET static void product_strip(const Constants& constants, const Product& part,
                                              std::size_t first) {
    Wide strip[depth_in_cache * Vectors];
    const std::size_t count = Vectors > 1 ? width : part.end - part.begin;
    for (std::size_t k = 0; k < part.depth; ++k) {
      const Element* const right = part.right[first + k] + part.begin;
      __builtin_prefetch(right + 32);
      SATURATION_UNROLL for (std::size_t v = 0; v < Vectors; ++v) strip[k * Vectors + v] =
          widen(right + v * width, count);
    }
    constexpr std::size_t most_rows = 6;  // Each takes a register for its address.
    product_tiles<std::min(Simd::tile_size / Vectors, most_rows), Vectors>(constants, part, strip, first, 0);
  }

  SATURATION_TARGET static void add_product(const Field& field, const Product& product) {
    constexpr std::size_t vectors = Simd::tile_vectors;
    const Constants constants = constants_of(field);
    Product part = product;
    for (std::size_t first = 0; first < product.depth; first += part.depth) {
      const std::size_t left = product.depth - first;
      part.depth = left / ((left + depth_in_cache - 1) / depth_in_cache);
      for (part.begin = product.begin; part.begin + vectors * width <= product.end;
           part.begin += vectors * width) {
        product_strip<vectors>(constants, part, first);
      }
      if (part.begin + 2 * width <= product.end) {
        product_strip<2>(constants, part, first);
        part.begin += 2 * width;
      }
      for (; part.begin < product.end; part.begin += width) product_strip<1>(constants, part, first);
    }
  }

  SATURATION_TARGET static bool normalize(const Field& field, Accumulator* sums, std::size_t count,
                                          int sign) {
    const Constants constants = constants_of(field);
    Wide seen = {};
    for (Accumulator* const end = sums + count; sums < end; sums += lane_step) {
      Wide touched = {};
      SATURATION_UNROLL for (std::size_t i = 0; i < lane_step; i += width) touched |= load(sums + i);
      if (!Simd::any(touched)) continue;  // In a sparse matrix most sums stay zero.
      SATURATION_UNROLL for (std::size_t i = 0; i < lane_step; i += width) {
        const Wide folded = fold(constants, load(sums + i));
        const Wide value = reduce(constants, sign < 0 ? -folded : folded);
        store(sums + i, value);
        seen |= value;
      }
    }
    return Simd::any(seen);
  }

  SATURATION_TARGET static void subtract_forms(const Field& field, const FormUpdateOf<Element>& update) {
    constexpr std::size_t vectors = forms_at_once / width;
    const Constants constants = constants_of(field);
    Wide sums[vectors] = {};
    for (std::size_t j = 0; j < update.count;) {
      for (const std::size_t stop = std::min(update.count, j + constants.products_per_fold); j < stop; ++j) {
        const Wide coefficient = Simd::broadcast(update.coefficients[j]);
        const Element* const values = update.forms + update.columns[j] * forms_at_once;
        SATURATION_UNROLL for (std::size_t v = 0; v < vectors; ++v) sums[v] +=
            Simd::multiply(coefficient, Simd::widen(values + v * width));
      }
      SATURATION_UNROLL for (Wide& sum : sums) sum = fold(constants, sum);
    }
    SATURATION_UNROLL for (std::size_t v = 0; v < vectors; ++v) {
      Element* const target = update.target + v * width;
      store_elements(Simd::narrow(reduce(constants, Simd::widen(target) - sums[v])), target, width);
    }
  }
};

}  // namespace saturation::core
