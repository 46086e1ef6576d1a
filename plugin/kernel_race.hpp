// The race between a command of Singular's kernel and the engine.
#pragma once

#include <functional>
#include <vector>

class sleftv;

namespace saturation::plugin {

using Arguments = std::vector<sleftv*>;

/// Calls the kernel's command with this token on arguments that stay as they are. Returns whether it failed.
bool call_kernel(sleftv* result, int token, const Arguments& arguments);

/// Whether the ring and the session's options may leave a call to the engine. This takes some nanoseconds.
bool may_take_over();

struct Contest {
  const char* command;  ///< As the user has typed it.
  /// The kernel's command, which gets the first try. It answers tiny calls before the engine has read them.
  std::function<bool(sleftv* result)> by_kernel;
  /// The library's procedure and its arguments. Further arguments of an intersection follow one by one.
  const char* procedure;
  Arguments arguments;
  /// What a copy of the session runs beside the engine.
  std::function<bool(sleftv* result)> by_copy = by_kernel;
};

enum class Winner { kernel, other, neither, error };

/// `kernels` gets the result of the first try. Unless that has won, only its type and attributes mean
/// anything. `others` gets that of the engine or the copy. Neither wins if the engine declines.
Winner race(const Contest& contest, sleftv* kernels, sleftv* others);

}  // namespace saturation::plugin
