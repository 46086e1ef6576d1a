#pragma once

#include "saturation/general.hpp"
#include "saturation/solutions.hpp"
#include "strategy/question.hpp"

class sleftv;

namespace saturation::plugin {

using namespace core;
using saturation::Polynomial;

enum class Host { singular, sage };

/// The value of "seconds" in a list of options.
std::optional<std::chrono::duration<double>> time_limit_in(sleftv* options);

/// The checked arguments of a call: the procedure's name, I, J (ignored by std_f4) and the list of options.
struct Request {
  /// Throws an `Error` that says what is wrong with them.
  Request(sleftv* arguments, Host host);

  std::string name;
  Operation operation = Operation::basis;
  sleftv* ideal = nullptr;
  sleftv* by = nullptr;
  std::vector<bool> eliminated;  ///< For eliminate_f4, whether each variable is.
  bool is_sum = false;           ///< For the basis of I + J, which `std` with two arguments asks for.
  bool is_by_product = false;    ///< For sat_product_f4, whose `by` is an ideal of factors or a list.
  /// `refined_points` is for Sage, whose `ideal` is then the polynomials of a representation.
  enum class Result : std::uint8_t { basis, representation, points, refined_points } result = Result::basis;
  Wanted wanted;
  bool is_groebner_basis = false;
  Options options;
  /// Runs on the calling thread whenever `InterruptGuard::flag` is raised without a signal. If it returns
  /// true, the call ends.
  std::function<bool()> rival;
  bool is_in_module = false;  ///< Whether I is read as a module.
  bool is_by_module = false;  ///< Whether J is.
  general::Space space;
  std::string obstacle;  ///< Why the call is passed on to Singular's own routines; empty if it is not.
};

}  // namespace saturation::plugin
