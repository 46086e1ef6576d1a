#pragma once

#include <optional>

#include "f4/trace.hpp"
#include "linalg/algebra.hpp"

namespace saturation {

/// An integer that threads can reduce without GMP, whose allocator may belong to the host.
struct PlainInteger {
  bool negative = false;
  std::vector<std::uint64_t> limbs;

  [[nodiscard]] Element modulo(const Field& field) const;
};

PlainInteger to_plain(const mpz_class& value);

/// The coefficients of one polynomial of the answer: a row of a block from `start` on.
struct Output {
  Index block;
  Index row;
  Index start;
  Index count;
};

/// A row with a lead as an output.
Output output_of(const Row& row);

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

/// The outputs modulo a prime, one after another; null if the prime does not follow the trace.
struct Image {
  std::uint32_t prime = 0;
  std::shared_ptr<const Buffer<Element>> values;
};

/// The coefficients of the inputs, one after another.
std::vector<Element> inputs_modulo(const Field& field, const Program& program);

/// The step's result, if it has the recorded pivots and size. For `spanning`, see `EchelonRequest`.
std::optional<ReducedRows> run_step(Algebra& algebra, const Step& step, const Operands& operands,
                                    std::vector<Index>* spanning);

/// Repeats the trace modulo the algebra's prime.
Image replay(Algebra& algebra, const Program& program);
/// The same with these coefficients of the inputs, one after another.
Image replay(Algebra& algebra, const Program& program, const std::vector<Element>& inputs);

/// A replay that also learns which rows of each matrix matter, and drops the others from the program.
Image refine(Algebra& algebra, Program& program);
Image refine(Algebra& algebra, Program& program, const std::vector<Element>& inputs);

}  // namespace saturation
