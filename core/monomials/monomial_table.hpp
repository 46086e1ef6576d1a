#pragma once

#include "monomials/monomials.hpp"

namespace saturation::core {

/// Numbers distinct monomials in the order of their arrival.
class MonomialTable {
 public:
  explicit MonomialTable(std::size_t words)
      : monomials_(words), slots_(std::size_t{1} << (64 - shift_), no_index) {
    monomials_.reserve(16);
  }

  [[nodiscard]] std::size_t size() const { return monomials_.size(); }
  [[nodiscard]] const MonomialList& monomials() const { return monomials_; }
  const Word* operator[](std::size_t index) const { return monomials_[index]; }

  /// The number of the monomial, or `no_index`.
  [[nodiscard]] Index find(const Word* monomial) const { return slots_[slot_of(monomial)]; }

  Index insert(const Word* monomial) {
    const std::size_t slot = slot_of(monomial);
    return slots_[slot] != no_index ? slots_[slot] : add(monomial, slot);
  }

  void reserve(std::size_t count);

  /// Finds multiplier * factors[i] for i in [begin, end) and returns how many are missing. Any thread may
  /// call it.
  std::size_t find_products(const Word* multiplier, const MonomialList& factors, std::size_t begin,
                            std::size_t end, Index* numbers) const;

 private:
  /// Linear in the words, so that the hash of a product is the sum of the hashes.
  static Word hash(const Word* monomial, std::size_t words) {
    Word sum = 0;
    for (std::size_t i = 0; i < words; ++i) sum = (sum + monomial[i]) * 0xd1342543de82ef95U;
    return sum;
  }
  /// Sums of exponents meet the lattice of a linear hash; one more round scatters them.
  [[nodiscard]] std::size_t first_slot(Word hash) const {
    return ((hash ^ (hash >> 29)) * 0x9e3779b97f4a7c15U) >> shift_;
  }

  /// A collision costs a mispredicted branch, so small tables stay nearly empty.
  static std::size_t slots_for(std::size_t count) { return count * (count < (1U << 15) ? 8 : 3); }
  [[nodiscard]] bool has_room_for(std::size_t count) const { return slots_for(count) < slots_.size(); }

  [[nodiscard]] std::size_t slot_of(const Word* monomial) const;
  Index add(const Word* monomial, std::size_t slot);
  template <std::size_t Words>
  std::size_t find_products(const Word* multiplier, const Word* factors, std::size_t count,
                            Index* numbers) const;

  MonomialList monomials_;
  unsigned shift_ = 64 - 7;
  LargeVector<Index> slots_;
};

}  // namespace saturation::core
