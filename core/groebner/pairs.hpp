#pragma once

#include <limits>

#include "monomials/divisors.hpp"
#include "monomials/ring.hpp"

namespace saturation::core {

constexpr Degree no_degree = std::numeric_limits<Degree>::max();

/// The leading monomials of a growing basis and the critical pairs that Gebauer and Moeller's criteria leave.
/// Elements are numbered in the order of their insertion.
class Pairs {
 public:
  struct Pair {
    Index first;
    Index second;
    Degree degree;
  };

  /// Two elements that share one of these form no pair.
  enum Family : std::uint8_t {
    monomials = 1,
    adopted = 2,  ///< The caller sees to their pairs.
  };

  /// Leads that differ in the ring's or these `components` belong to different components of a module and
  /// form no pair.
  Pairs(Context& context, const Ring& ring, std::vector<Index> components);

  struct Traits {
    unsigned families;
    Degree ecart;  ///< Raises the degree of the element's pairs.
  };

  /// No earlier lead may divide a later one properly. Without `with_pairs`, the caller knows that all pairs
  /// of the new elements reduce to zero, and that their leads divide no earlier one.
  void insert(const MonomialList& leads, const std::vector<Traits>& traits, bool with_pairs);

  /// The elements whose leads no later lead divides.
  [[nodiscard]] const std::vector<Index>& active() const { return active_; }

  /// For each element, whether it is active or part of a pair.
  [[nodiscard]] std::vector<bool> in_use() const;

  [[nodiscard]] Degree least_degree() const;
  [[nodiscard]] std::size_t count(Degree degree) const;

  /// Removes and returns the pairs up to this degree.
  std::vector<Pair> take(Degree degree);
  /// Undoes `take`, if no element has been inserted since.
  void append(const std::vector<Pair>& pairs);

 private:
  [[nodiscard]] Word gaps_of(const Pair& pair) const { return ~(masks_[pair.first] | masks_[pair.second]); }
  void fit_masks(const MonomialList& leads);
  void drop_chained_pairs(const std::vector<std::size_t>& earlier_pairs);
  void drop_chained_pairs(Index element, std::size_t begin, std::size_t end);
  void add_pairs(std::size_t first, std::vector<std::size_t>& earlier_pairs);
  void mark_retired(std::size_t first);
  void drop_retired();
  /// Candidates for the pairs of an element, and their lcms over its lead.
  struct Partners {
    std::vector<Index> elements;
    MonomialList quotients;
  };
  template <std::size_t Words>
  void find_partners(std::size_t position, Partners& partners) const;
  std::vector<Pair> pairs_of(Context& context, std::size_t position, Partners& partners) const;

  Context& context_;
  const Ring& ring_;
  std::vector<Word> components_;
  std::vector<Word> largest_;
  DivisibilityMasks mask_of_;

  MonomialList leads_;
  std::vector<Word> masks_;
  std::vector<std::uint8_t> families_;
  std::vector<Degree> ecarts_;
  std::vector<Index> polynomials_;  ///< The elements that are no monomials.
  std::vector<Index> active_;
  MonomialList active_leads_;
  std::vector<Word> active_gaps_;  ///< The complements of the masks, as `find_disjoint` needs them.
  std::vector<Index> retired_by_;  ///< While some enter, the first of them whose lead divides an active one.

  std::vector<Pair> pairs_;  ///< A pair that has been dropped has `no_degree`.
  std::vector<Word> pair_gaps_;
};

}  // namespace saturation::core
