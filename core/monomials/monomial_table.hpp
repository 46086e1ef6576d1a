#pragma once

#include "monomials/monomials.hpp"

namespace saturation::core {

class Context;

/// Numbers distinct monomials in the order of their arrival.
class MonomialTable {
 public:
  explicit MonomialTable(std::size_t words, const SharedArena& arena = nullptr)
      : monomials_(words, 0, arena), slots_(std::size_t{1} << (64 - shift_), no_index, arena) {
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

  void reserve(std::size_t count, Context* context = nullptr);

  /// The products of a monomial with some that follow each other, and where their numbers go.
  struct Products {
    const Word* multiplier;
    const Word* factors;
    std::size_t count;
    Index* numbers;
  };

  /// Inserts all the products, and leaves the list empty. With several threads, chance decides which of the
  /// new ones gets which number. An exponent that overflows shows in its guard bit.
  void insert_products(Context& context, LargeVector<Products>& runs);

 private:
  class Arrivals;

  static constexpr std::size_t longest_run = 2048;  ///< Some microseconds.
  /// A slot whose monomial is being written.
  static constexpr Index claimed = no_index - 1;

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
  [[nodiscard]] std::size_t find_products(Products run) const;
  template <class Visit>
  void for_each_missing(const Products& run, const Visit& visit) const;

  MonomialList monomials_;
  unsigned shift_ = 64 - 7;
  LargeVector<Index> slots_;
  std::vector<Word> product_;
};

}  // namespace saturation::core
