#pragma once

#include <vector>

class sleftv;

namespace saturation::plugin {

/// The variables that the second argument of eliminate_f4 names, in any ring: for each variable of the
/// current one, whether it is among them. Throws an `Error` if the argument is anything else.
std::vector<bool> read_variables(sleftv* argument);

}  // namespace saturation::plugin
