// The public interface of the saturation library. docs/cpp.md shows it in use.
#pragma once

#include <gmpxx.h>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "error.hpp"

#pragma GCC visibility push(default)
namespace saturation {

/// A monomial ordering, global, local or mixed: monomials are compared by one linear form in the exponents
/// after another.
struct Ordering {
  struct Weight {
    std::uint32_t variable;
    std::int64_t value;
    bool operator==(const Weight&) const = default;
  };
  using Form = std::vector<Weight>;
  std::vector<Form> forms;

  bool operator==(const Ordering&) const = default;
  static Ordering lexicographic(std::size_t variables);
  static Ordering degree_reverse_lexicographic(std::size_t variables);
  static Ordering weighted_reverse_lexicographic(const std::vector<std::int64_t>& weights);
};

struct PolynomialRing {
  std::uint32_t characteristic = 0;  ///< 0 for the rationals, or a prime below 2^31.
  std::size_t variables = 0;
  Ordering ordering;
  /// If not 0, the characteristic: a prime from 2^31 up to 1024 bits. `characteristic` is then left 0, and
  /// the coefficients are `integers`.
  mpz_class large_prime = 0;
};

/// Terms may come in any order and may repeat. Results list them from the largest monomial down.
struct Polynomial {
  std::vector<std::uint32_t> exponents;  ///< One exponent for each variable, term after term.
  std::vector<std::int64_t> residues;    ///< The coefficients in positive characteristic.
  std::vector<mpz_class> integers;       ///< The coefficients over the rationals, denominators cleared.
  bool operator==(const Polynomial&) const = default;
};

struct Ideal {
  std::vector<Polynomial> generators;
  bool is_groebner_basis = false;  ///< For the ring's ordering. It is a hint, and is checked.
};

enum class Method { automatic, f4sat, elimination, bayer, colon };

/// Computes modular images elsewhere. All calls come from the thread that called the library.
class Executor {
 public:
  virtual ~Executor() = default;
  /// Drops all pending work and sets the job that later batches belong to.
  virtual void start(const std::string& job) = 0;
  /// How many batches should be under way at once.
  virtual std::size_t capacity() = 0;
  /// Has `saturation_compute_images` of worker.h run on the job and these primes.
  virtual void submit(const std::vector<std::uint32_t>& primes) = 0;
  /// The bytes of a finished batch, or nothing if none finishes within a fraction of a second.
  virtual std::optional<std::string> collect() = 0;
};

struct Options {
  Method method = Method::automatic;
  unsigned threads = 1;
  std::optional<std::uint64_t> seed;  ///< Drawn from the system if absent.
  bool proof = false;                 ///< No random choice can then make the answer wrong.
  bool radical = false;               ///< For the two FGLM functions.
  std::string checkpoint;             ///< A folder in which a run over the rationals can be resumed.
  Executor* executor = nullptr;
  const std::atomic<bool>* cancel = nullptr;         ///< Polled; once true, the call throws.
  std::function<void(const std::string&)> progress;  ///< Gets lines of text, on the calling thread.
  std::function<void(std::size_t primes, double share)> lifting_progress;
  /// If given, a raised `cancel` only has this asked, on the calling thread. It lowers the flag and returns
  /// false for the call to go on.
  std::function<bool()> confirms_cancel = nullptr;
  /// Once it has passed, the call throws an `Error` of the kind `timeout`.
  std::optional<std::chrono::steady_clock::time_point> deadline = std::nullopt;
};

/// A reduced Groebner basis by increasing leading monomial: monic with residues in [0, p), or over the
/// rationals primitive with positive leading coefficients. The zero ideal has no elements.
using GroebnerBasis = std::vector<Polynomial>;

struct BasisWithExponent {
  GroebnerBasis basis;
  std::uint64_t exponent = 0;  ///< The least k with I : J^k = I : J^infinity.
};

// Each function below throws `Error` for bad input, a limit, exhausted memory or cancellation, and changes
// nothing then. No bound on time or memory is practical: a Groebner basis can be doubly exponential in the
// variables.

/// The basis of the ideal itself.
GroebnerBasis std_f4(const PolynomialRing& ring, const Ideal& ideal, const Options& options = {});
/// I : J^infinity. It needs no basis of I, and often costs less than one.
GroebnerBasis sat_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                     const Options& options = {});
/// The same with its exponent, which costs a basis of I more.
BasisWithExponent sat_f4_with_exp(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                                  const Options& options = {});
/// The saturation by the product of the ideals, which is never formed. It suits hundreds of inequations.
GroebnerBasis sat_product_f4(const PolynomialRing& ring, const Ideal& ideal,
                             const std::vector<Ideal>& factors, const Options& options = {});
/// I : J, of any dimension. It starts from a basis of I.
GroebnerBasis quotient_f4(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                          const Options& options = {});
/// The elements of the ideal in which these variables, numbered from 0, do not occur.
GroebnerBasis eliminate_f4(const PolynomialRing& ring, const Ideal& ideal,
                           const std::vector<std::size_t>& variables, const Options& options = {});

/// The intersection. It starts from a basis of each ideal.
GroebnerBasis intersect_f4(const PolynomialRing& ring, const Ideal& first, const Ideal& second,
                           const Options& options = {});

/// The lexicographic basis of a zero-dimensional colon ideal, whatever the ring's ordering.
GroebnerBasis colon_fglm(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                         const Options& options = {});
/// The lexicographic basis of a zero-dimensional saturation, whatever the ring's ordering.
GroebnerBasis sat_fglm(const PolynomialRing& ring, const Ideal& ideal, const Ideal& by,
                       const Options& options = {});

}  // namespace saturation
#pragma GCC visibility pop
