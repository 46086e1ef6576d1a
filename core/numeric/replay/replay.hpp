#pragma once

#include <optional>

#include "numeric/linear/algebra.hpp"
#include "numeric/linear/reduced_rows.hpp"
#include "steps/program.hpp"

namespace saturation::core {

/// The outputs modulo a prime, one after another; null if the prime does not follow the trace.
struct Image {
  std::uint32_t prime = 0;
  std::shared_ptr<const Buffer<Element>> values;

  /// The image whose i-th value is `residue(i)`, of absolute value below the prime.
  template <class Source>
  static Image of(std::uint32_t prime, std::size_t size, const SharedArena& arena, const Source& residue) {
    const Field field(prime);
    const auto values = std::make_shared<Buffer<Element>>(size, arena);
    for (std::size_t i = 0; i < size; ++i) (*values)[i] = field.add(static_cast<Element>(residue(i)), 0);
    return {prime, values};
  }
  [[nodiscard]] Residue residue(std::size_t index) const { return (*values)[index]; }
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
Image refine(Algebra& algebra, Program& program, const std::vector<Residue>& inputs);

}  // namespace saturation::core
