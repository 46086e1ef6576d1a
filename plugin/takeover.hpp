// saturation_install: the kernel's commands and some procedures of its libraries go to the engine.
#pragma once

class sleftv;

namespace saturation::plugin {

/// Throws an `Error`, and changes nothing, if this Singular does not allow it. A second call does nothing.
void install();
void uninstall();

/// The first line of a procedure that is taken over calls this with its name and its arguments. The result is
/// a list of the answer, or an empty one for the procedure to go on. Returns whether it failed.
bool answer_procedure(sleftv* result, sleftv* arguments);

}  // namespace saturation::plugin
