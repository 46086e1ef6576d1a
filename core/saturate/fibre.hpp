#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// Values for some variables, and the ring of the others.
class Fibre {
 public:
  /// Without a `value` for all of them, each gets a random one.
  Fibre(Engine& engine, const Ring& ring, const std::vector<Index>& fixed, std::optional<Element> value = {});

  [[nodiscard]] const Ring& ring() const { return fibre_; }

  /// The monomials without the fixed variables.
  [[nodiscard]] MonomialList project(const MonomialList& monomials) const;

  /// The rows with the values put in. With `keep_leads` the results can serve as reducers, and each lead
  /// must stay monic and above the other terms.
  [[nodiscard]] Rows specialise(const Rows& rows, bool keep_leads) const;

 private:
  [[nodiscard]] Element value(const Word* monomial) const;
  [[nodiscard]] std::shared_ptr<const Block> specialise(const Block& block, bool keep_leads) const;

  const Engine& engine_;
  const Ring& ring_;
  std::vector<Index> position_;  ///< For each variable its number in the fibre, or `no_index` if it is fixed.
  std::vector<Element> values_;
  Ring fibre_;
};

}  // namespace saturation
