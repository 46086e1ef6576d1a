#pragma once

#include <span>
#include "call/buffer.hpp"
#include "monomials/monomials.hpp"
#include "numeric/field/field.hpp"

namespace saturation::core {

/// A dense matrix of coefficients. Its number names it in a trace.
template <class Value>
struct CoefficientsOf {
  CoefficientsOf(Index id, std::size_t rows, std::size_t width, const SharedArena& arena = nullptr,
                 Index words = 1, Contents contents = Contents::zero)
      : id(id), rows(rows), width(width), words(words), values(rows * width * words, arena, contents) {}

  Value* row(std::size_t index) { return values.data() + index * width * words; }
  [[nodiscard]] const Value* row(std::size_t index) const { return values.data() + index * width * words; }

  /// All that other folders see of a value. Modulo a large prime, it is the bytes of its limbs.
  [[nodiscard]] bool is_zero(std::size_t index, std::size_t column) const {
    const Value* const value = row(index) + column * words;
    return *value == 0 &&
           (words == 1 || std::all_of(value, value + words, [](Value word) { return word == 0; }));
  }
  [[nodiscard]] Residue residue(std::size_t index, std::size_t column) const {
    return values[index * width + column];
  }
  [[nodiscard]] std::span<const std::byte> limbs(std::size_t index, std::size_t column) const {
    return std::as_bytes(std::span(row(index) + column * words, words));
  }

  Index id;
  Index rows;
  Index width;
  Index words;  ///< Of `values` for each coefficient.
  Buffer<Value> values;
  Buffer<Value> planes;  ///< Modulo a large prime, the whole matrix in one plane after another.
};
using Coefficients = CoefficientsOf<Element>;

/// The coefficients that the panels of a matrix refer to.
using Operands = LargeVector<const Coefficients*>;

}  // namespace saturation::core
