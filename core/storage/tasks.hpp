#pragma once

#include "steps/step.hpp"
#include "storage/bytes.hpp"

namespace saturation::core {

/// The parameters of a step as one list, and then its program if it has one.
void write_task(Writer& writer, const Task& task);
/// Throws `Malformed` unless the task fits the matrix. `nesting` counts the programs around the step's own.
Task read_task(Reader& reader, Index kind, const Matrix& matrix, unsigned nesting);

}  // namespace saturation::core
