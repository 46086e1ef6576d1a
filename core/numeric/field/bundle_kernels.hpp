// The inner loops whose vectors hold several runs of a trace, each in a field of its own.
#pragma once

#include "numeric/field/kernels.hpp"
#include "numeric/field/vector_arithmetic.hpp"

namespace saturation::core {

template <class Simd>
class BundleKernels : VectorArithmetic<Simd> {
  using Base = VectorArithmetic<Simd>;
  using Base::accumulate, Base::fold, Base::load, Base::reduce, Base::reloaded, Base::store, Base::width;
  using typename Base::Constants, typename Base::Real, typename Base::Wide;
  static constexpr std::size_t parts = bundle_size / width;

  SATURATION_INLINE Constants constants_of(const Fields& fields, std::size_t run) {
    Real reciprocal;
    std::memcpy(&reciprocal, &fields.reciprocal[run], sizeof reciprocal);
    return {load(&fields.fold_factor[run]), Wide{} + 0xffffffff,         load(&fields.prime[run]),
            load(&fields.largest[run]),     load(&fields.smallest[run]), reciprocal,
            fields.products_per_fold};
  }

  /// One vector of each bundle, from the run `run` on.
  struct Operands {
    const ScaledBundles* rows;
    std::size_t column;
    std::size_t target;
    std::size_t run;
    struct Row {
      const Accumulator* first;
      SATURATION_TARGET Wide operator[](std::size_t s) const { return load(first + s * bundle_size); }
    };
    [[nodiscard]] const Accumulator* vector(std::size_t k, std::size_t v) const {
      return &rows[k].multipliers[target + v][run];
    }
    [[nodiscard]] SATURATION_TARGET Row scalars(std::size_t k) const {
      const Accumulator* first = &rows[k].coefficients[column][run];
      __asm__("" : "+r"(first));  // One address for the whole tile, not one register for each column.
      return {first};
    }
  };

  template <std::size_t Columns, std::size_t Targets>
  SATURATION_INLINE void tile_at(const Constants& constants, const BundleUpdate& update,
                                 const Operands& operands) {
    Wide tile[Columns][Targets];
    accumulate(constants, operands, update.row_count, tile);
    const Constants& fresh = reloaded(constants);
    const Wide factor = fresh.fold_factor;
    const Wide low_half = fresh.low_half;
    SATURATION_UNROLL for (std::size_t s = 0; s < Columns; ++s) {
      Bundle* const sums = update.sums + update.columns[update.begin + s] * update.targets + operands.target;
      SATURATION_UNROLL for (std::size_t t = 0; t < Targets; ++t) {
        const Wide value = load(&sums[t][operands.run]) - tile[s][t];
        store(&sums[t][operands.run], Simd::multiply(Simd::high_half(value), factor) + (value & low_half));
      }
    }
  }

  template <std::size_t Columns, std::size_t Targets>
  SATURATION_TARGET static void tiles(const Constants* constants, BundleUpdate update) {
    for (; update.begin + Columns <= update.end; update.begin += Columns) {
      for (std::size_t target = 0; target < update.targets; target += Targets) {
        for (std::size_t part = 0; part < parts; ++part)
          tile_at<Columns, Targets>(constants[part], update,
                                    {update.rows, update.begin, target, part * width});
      }
    }
    if constexpr (Columns > 1) {
      if (update.begin < update.end) tiles<Columns / 2, Targets>(constants, update);
    }
  }

 public:
  SATURATION_TARGET static void subtract_panel(const Fields& fields, const BundleUpdate& update) {
    constexpr std::size_t rows_in_cache = 30;  // Their multipliers and one tile's coefficients.
    constexpr std::size_t columns = std::min<std::size_t>(Simd::tile_size / 2, 6);
    Constants constants[parts];
    SATURATION_UNROLL for (std::size_t part = 0; part < parts; ++part) constants[part] =
        constants_of(fields, part * width);
    BundleUpdate some = update;
    for (std::size_t left = update.row_count; left > 0; left -= some.row_count, some.rows += some.row_count) {
      some.row_count = std::min(left, rows_in_cache);
      if (update.targets % 2 == 0) {
        tiles<columns, 2>(constants, some);
      } else {
        tiles<columns, 1>(constants, some);
      }
    }
  }

  SATURATION_TARGET static bool normalize(const Fields& fields, Bundle* sums, std::size_t count,
                                          const Bundle* factor) {
    Wide seen = {};
    for (std::size_t run = 0; run < bundle_size; run += width) {
      const Constants constants = constants_of(fields, run);
      const Wide low_factor = factor != nullptr ? load(&(*factor)[run]) : Wide{};
      const Wide high_factor =
          factor != nullptr
              ? reduce(constants, fold(constants, Simd::multiply(low_factor, constants.fold_factor)))
              : Wide{};
      for (std::size_t i = 0; i < count; ++i) {
        Wide value = load(&sums[i][run]);
        if (!Simd::any(value)) continue;
        // The product reads the low half with a sign, which the high half makes up for.
        if (factor != nullptr)
          value = Simd::multiply(value, low_factor) +
                  Simd::multiply(Simd::high_half(value + 0x80000000), high_factor);
        value = reduce(constants, fold(constants, value));
        store(&sums[i][run], value);
        seen |= value;
      }
    }
    return Simd::any(seen);
  }
};

}  // namespace saturation::core
