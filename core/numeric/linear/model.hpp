// Linear algebra and actions are written once, and compiled for each model of the field in a namespace of its
// own. A file of numeric/models names that namespace and its `Field` before it includes them. By default it
// is the field of 31 bits.
#pragma once

#include "call/rounding.hpp"
#include "numeric/field/planes.hpp"
#include "numeric/linear/coefficients.hpp"

#ifndef SATURATION_MODEL
#define SATURATION_MODEL saturation::core
#endif

namespace SATURATION_MODEL {

static_assert(PrimeField<Field>);

using Element = Field::Element;
using Accumulator = Field::Accumulator;
using Product = ProductOf<Element>;

/// The words of a block that one element takes.
constexpr Index element_words = divide_up(sizeof(Element), sizeof(Field31::Element));

inline Element* values_of(Coefficients& block, std::size_t row) {
  return reinterpret_cast<Element*>(block.row(row));
}
inline const Element* values_of(const Coefficients& block, std::size_t row) {
  return reinterpret_cast<const Element*>(block.row(row));
}

}  // namespace SATURATION_MODEL
