// What stands in for the kernel's commands. Each lets the engine race the kernel if it takes the arguments,
// and otherwise calls the kernel. They return whether they failed.
#pragma once

#include "singular.hpp"

namespace saturation::plugin {

BOOLEAN take_std(leftv result, leftv given);
BOOLEAN take_quotient(leftv result, leftv given);
BOOLEAN take_intersect(leftv result, leftv given);
BOOLEAN take_eliminate(leftv result, leftv given);
BOOLEAN take_system(leftv result, leftv given);

/// See `answer_procedure`. A text that is still running may call it after the takeover has ended.
bool take_procedure(leftv result, leftv arguments, bool is_installed);

}  // namespace saturation::plugin
