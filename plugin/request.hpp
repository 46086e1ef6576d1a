#pragma once

#include "saturation/general.hpp"
#include "strategy/question.hpp"

class sleftv;

namespace saturation::plugin {

enum class Host { singular, sage };

/// The checked arguments of a call: the procedure's name, I, J (ignored by std_f4) and the list of options.
struct Request {
  /// Throws an `Error` that says what is wrong with them.
  Request(sleftv* arguments, Host host);

  std::string name;
  Operation operation = Operation::basis;
  sleftv* ideal = nullptr;
  sleftv* by = nullptr;
  bool is_groebner_basis = false;
  Options options;
  bool is_in_module = false;  ///< Whether I is read as a module.
  bool is_by_module = false;  ///< Whether J is.
  general::Space space;
  std::string obstacle;  ///< Why the call is passed on to Singular's own routines; empty if it is not.
};

}  // namespace saturation::plugin
