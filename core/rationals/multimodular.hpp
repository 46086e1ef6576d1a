#pragma once

#include "exact/exact_polynomial.hpp"
#include "storage/checkpoint.hpp"
#include "strategy/question.hpp"

namespace saturation::core {

struct ExactAnswer {
  ExactPolynomials basis;
  std::uint64_t exponent = 0;
};

/// A computation on integer polynomials that commutes with reduction modulo all but finitely many primes.
struct RationalProblem {
  const Ring& ring;  ///< Of the answer.
  const ExactPolynomials& inputs;
  std::function<ModularAnswer(Engine&, const Polynomials& inputs)> solve;
  Executor* executor = nullptr;
  Checkpoint* checkpoint = nullptr;
  std::function<void(std::size_t primes, double share)> progress;
  /// If not 0, only the ideal over the rational functions in so many last variables is determined.
  std::size_t parameters = 0;
};

inline Error too_many_attempts() {
  return {
      Error::Kind::limit,
      "runs modulo different primes keep disagreeing; check the memory of this machine and of its workers"};
}

/// A random prime of 30 bits that divides no coefficient of the polynomials.
std::uint32_t random_prime(Context& context, const ExactPolynomials& polynomials);

/// Learns a trace, replays it modulo many primes, lifts, and confirms the result modulo fresh random primes
/// by runs without the trace.
ExactAnswer solve_over_rationals(Context& context, const Kernels& kernels, const RationalProblem& problem);

}  // namespace saturation::core
