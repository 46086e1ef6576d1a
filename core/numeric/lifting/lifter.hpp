#pragma once

#include "numeric/lifting/remainders.hpp"

#include "numeric/replay/replay.hpp"

namespace saturation::core {

/// Recovers monic rational polynomials from their images, one polynomial after another.
class Lifter {
 public:
  /// The denominator, which is the leading coefficient of the primitive polynomial, then the other
  /// coefficients.
  using Lifted = std::vector<mpz_class>;

  Lifter(Context& context, const Kernels& kernels, const std::vector<Output>& outputs);

  /// The image must have values.
  void add(const Image& image);
  [[nodiscard]] std::size_t primes() const { return primes_.size(); }

  /// Lifts what the primes so far determine, and forgets its residues. Returns whether that was everything.
  bool advance();

  /// Forgets the images that keep the next polynomial from being lifted by being wrong, and returns their
  /// primes. They show once the others are enough to lift it.
  std::vector<mp_limb_t> drop_wrong_images();
  /// The part of the coefficients that is lifted.
  [[nodiscard]] double share() const;

  std::vector<Lifted>& result() { return lifted_; }

 private:
  struct Pending {
    std::size_t count;
    std::vector<Element*> residues;  ///< For each prime, and for some to come.
    std::vector<Buffer<Element>> storage;
    std::vector<mp_limb_t> sample;  ///< For each prime, one combination of all coefficients.
  };

  bool lift_next(Remainders& all);
  std::optional<Lifted> lift_with(Remainders& remainders, Integer& denominator, bool may_extend);

  Context& context_;
  const Kernels& kernels_;
  std::vector<Accumulator> factors_;  ///< Of the samples.
  std::vector<mp_limb_t> primes_;
  std::vector<Pending> pending_;
  std::vector<Lifted> lifted_;
  std::optional<Remainders> fewer_;
  Integer denominator_{1};  ///< That of the last polynomial; the next tends to share most of it.
};

}  // namespace saturation::core
