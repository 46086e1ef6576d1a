#pragma once

#include <unordered_map>

#include "engine/polynomial.hpp"

namespace saturation::core {

/// The same polynomials of the blocks that `map(block)` returns. Polynomials that share a block share its
/// image.
template <class Map>
Polynomials map_blocks(const Polynomials& polynomials, const Map& map) {
  std::unordered_map<const Block*, std::shared_ptr<const Block>> images;
  Polynomials result;
  result.reserve(polynomials.size());
  for (const Polynomial& polynomial : polynomials) {
    std::shared_ptr<const Block>& image = images[polynomial.block.get()];
    if (!image) image = map(*polynomial.block);
    result.push_back({image, polynomial.index});
  }
  return result;
}

}  // namespace saturation::core
