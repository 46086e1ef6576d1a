#pragma once

#include "saturation/saturation.hpp"

class sleftv;

namespace saturation::plugin {

enum class Procedure { std_f4, sat_f4, sat_f4_with_exp, quotient_f4, colon_fglm, sat_fglm };

/// The checked arguments of a call: the procedure's name, I, J (ignored by std_f4) and the list of options.
struct Request {
  /// Throws an `Error` that says what is wrong with them.
  explicit Request(sleftv* arguments);

  [[nodiscard]] bool is_lexicographic() const {
    return procedure == Procedure::colon_fglm || procedure == Procedure::sat_fglm;
  }

  std::string name;
  Procedure procedure = Procedure::std_f4;
  sleftv* ideal = nullptr;
  sleftv* by = nullptr;
  bool is_groebner_basis = false;
  Options options;
  PolynomialRing ring;
  std::string obstacle;  ///< Why the call is passed on to Singular's own routines; empty if it is not.
};

}  // namespace saturation::plugin
