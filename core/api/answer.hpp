#pragma once

#include "strategy/question.hpp"

namespace saturation::core {

/// A result as the engine leaves it, for a caller that converts it straight into polynomials of its own.
struct Answer {
  Ring ring;
  /// The elements by increasing lead are all of one kind or all of the other, and monic in positive
  /// characteristic.
  Polynomials modular;
  ExactPolynomials polynomials;
  std::uint64_t exponent = 0;
  /// On values of the parameters in the prime field, and is yet to be checked.
  bool rests_on_points = false;
  SharedArena arena = nullptr;  ///< That of the modular elements, if there are any.

  /// A bound on the number of all terms.
  [[nodiscard]] std::size_t terms() const;
};

constexpr unsigned most_threads = 1024;

constexpr const char* out_of_memory_message =
    "out of memory; allow the process more, or try fewer threads or another method";

/// What the public functions share: checks the input and computes. Throws `Error` or `std::bad_alloc`.
Answer answer(Operation operation, const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
              const Options& options, const Structure& structure = {});

/// Uses the answer up.
BasisWithExponent unpacked(Answer answer, const Characteristic& characteristic, const Options& options);

/// Turns exhausted memory into an `Error`.
template <class Job>
auto with_memory_error(const Job& job) {
  try {
    return job();
  } catch (const std::bad_alloc&) {
    throw Error(Error::Kind::out_of_memory, out_of_memory_message);
  }
}

}  // namespace saturation::core
