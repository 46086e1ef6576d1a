#pragma once

#include <gmpxx.h>
#include "steps/step.hpp"

namespace saturation::core {

/// An integer that threads can reduce without GMP, whose allocator may belong to the host.
struct PlainInteger {
  bool negative = false;
  std::vector<std::uint64_t> limbs;

  /// A congruent number of absolute value below the prime.
  [[nodiscard]] std::int64_t modulo(std::uint32_t prime) const;
  /// For the calling thread alone.
  [[nodiscard]] mpz_class to_mpz() const;
};

PlainInteger to_plain(const mpz_class& value);

/// The coefficients of one polynomial of the answer: a row of a block from `start` on.
struct Output {
  Index block;
  Index row;
  Index start;
  Index count;
};

/// All that is needed to compute the answer's coefficients modulo a prime. Blocks are numbered without gaps:
/// the inputs, then the clusters of each step.
struct Program {
  std::vector<std::vector<PlainInteger>> inputs;
  Trace trace;
  std::vector<Output> outputs;

  [[nodiscard]] std::size_t input_size() const;
  [[nodiscard]] std::size_t image_size() const;
  /// An estimate of one replay, in the meter's units.
  [[nodiscard]] double cost() const;

  /// Drops the steps that no output depends on, proofs and fruitless searches among them, and closes the
  /// gaps.
  void prune();
};

/// One step's part of `Program::cost`.
double cost_of(const Step& step);

}  // namespace saturation::core
