#pragma once

#include "f4/engine.hpp"

namespace saturation {

/// Random values for some variables, and the ring of the others.
class Fibre {
 public:
  Fibre(Engine& engine, const Ring& ring, const std::vector<Index>& fixed);

  [[nodiscard]] const Ring& ring() const { return fibre_; }

  /// The monomials without the fixed variables.
  [[nodiscard]] MonomialList project(const MonomialList& monomials) const;

  /// The rows with the values put in. With `keep_leads`, no lead may involve a fixed variable, and the
  /// results can serve as reducers.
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
