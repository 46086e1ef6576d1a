#pragma once

#include "call/buffer.hpp"
#include "call/context.hpp"
#include "numeric/field/kernels.hpp"
#include "numeric/linear/coefficients.hpp"
#include "numeric/linear/model.hpp"

namespace SATURATION_MODEL {

/// What linear algebra needs beside its matrices: the field, the inner loops and each thread's scratch
/// memory.
class Algebra {
 public:
  template <class Prime>
  Algebra(Context& context, const Kernels& kernels, const Prime& prime)
      : context(context), kernels(kernels), field(prime), scratch_(context.threads()) {}

  /// The product of `Kernels::add_product`, in pieces that fit the cache and on all threads.
  void add_product(const Product& product);
  /// Its two halves, for a product that is made later. Any thread may call the second.
  void charge_product(const Product& product);
  void add_product_alone(const Product& product) const;

  /// So many columns fill the tiles of the kernels.
  static constexpr std::size_t strip = 32;
  /// About three microseconds. Large elements cost by the square of their size.
  static constexpr std::size_t products_per_thread = 80000 / (element_words * element_words);

  /// Room for `count` sums of any value, until this slot is asked for again.
  PlaneSum* scratch_sums(unsigned slot, std::size_t count);

  /// Makes a block of new values ready for the kernels.
  void fill_planes(Coefficients& block);

  /// The trials that the next randomised test needs; see `Context::trials`.
  unsigned trials() { return context.trials(field.capped_prime()); }

  Context& context;
  const Kernels kernels;
  const Field field;

 private:
  std::vector<Buffer<PlaneSum>> scratch_;
};

}  // namespace SATURATION_MODEL
