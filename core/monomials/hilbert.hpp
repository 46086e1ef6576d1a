#pragma once

#include <map>
#include <optional>

#include "call/context.hpp"
#include "monomials/ring.hpp"

namespace saturation::core {

/// The numerator of a Hilbert series over the product of all 1 - t^weight: coefficients by degree, none zero.
using HilbertNumerator = std::map<Degree, std::int64_t>;

/// The Hilbert series of the quotient by a growing monomial ideal or module, over the ring's extension field.
class HilbertSeries {
 public:
  /// `components` are variables that name components, beside the ring's own. Numerators are then right up to
  /// a summand that does not depend on the generators.
  HilbertSeries(Context& context, const Ring& ring, const MonomialList& generators,
                std::vector<Index> components = {});

  void add(const MonomialList& generators);
  /// Nothing if a coefficient outgrows 64 bits.
  [[nodiscard]] const std::optional<HilbertNumerator>& numerator() const { return numerator_; }

 private:
  void compute();
  void update(const Word* generator);

  Context& context_;
  const Ring& ring_;
  std::vector<Word> components_;
  MonomialList generators_;
  std::optional<HilbertNumerator> numerator_;
  double cost_ = 0;  ///< Of the last computation from nothing.
};

inline std::optional<HilbertNumerator> hilbert_numerator(Context& context, const Ring& ring,
                                                         const MonomialList& generators) {
  return HilbertSeries(context, ring, generators).numerator();
}

/// The degree and the coefficient of the lowest term of left - right; the coefficient is 0 if they are equal.
std::pair<Degree, std::int64_t> lowest_difference(const HilbertNumerator& left,
                                                  const HilbertNumerator& right);

/// left - t^shift right; nothing if a coefficient outgrows 64 bits.
std::optional<HilbertNumerator> subtract(HilbertNumerator left, const HilbertNumerator& right,
                                         Degree shift = 0);

}  // namespace saturation::core
