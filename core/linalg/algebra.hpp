#pragma once

#include "arith/kernels.hpp"
#include "call/buffer.hpp"
#include "call/context.hpp"

namespace saturation {

/// What linear algebra needs beside its matrices: the field, the inner loops and each thread's scratch
/// memory.
class Algebra {
 public:
  Algebra(Context& context, const Kernels& kernels, std::uint32_t prime)
      : context(context), kernels(kernels), field(prime), scratch_(context.threads()) {}

  /// The product of `Kernels::add_product`, in pieces that fit the cache and on all threads.
  void add_product(const Product& product);

  /// `count` zeros, valid until this worker asks again.
  Accumulator* zeroed_sums(unsigned worker, std::size_t count);

  /// The trials that the next randomised test needs; see `Context::trials`.
  unsigned trials() { return context.trials(field.prime()); }

  Context& context;
  const Kernels kernels;
  const Field field;

 private:
  std::vector<Buffer<Accumulator>> scratch_;
};

}  // namespace saturation
