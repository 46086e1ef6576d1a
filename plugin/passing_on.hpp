#pragma once

class sleftv;

namespace saturation::plugin {

/// Calls the procedure that is the first argument on the others, with Singular's default options and no
/// bounds. The user's options come back also after an error or Ctrl-C, which the interpreter itself cannot
/// see to. Returns whether the call failed.
bool call_with_default_options(sleftv* result, sleftv* arguments);

}  // namespace saturation::plugin
