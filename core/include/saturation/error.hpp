// The exception of the saturation library. saturation.hpp includes this file.
#pragma once

#include <stdexcept>
#include <string>

#pragma GCC visibility push(default)
namespace saturation {

/// The only exception that the library throws. The message names the cause and the remedy.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    invalid_input,
    not_zero_dimensional,
    limit,
    out_of_memory,
    storage,
    interrupted,
    timeout
  };
  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] Kind kind() const noexcept { return kind_; }

 private:
  Kind kind_;
};

}  // namespace saturation
#pragma GCC visibility pop
