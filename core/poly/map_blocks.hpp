#pragma once

#include <unordered_map>

#include "poly/block.hpp"

namespace saturation {

/// The same rows of the blocks that `map(block)` returns. Rows that share a block share its image.
template <class Map>
Rows map_blocks(const Rows& rows, const Map& map) {
  std::unordered_map<const Block*, std::shared_ptr<const Block>> images;
  Rows result;
  result.reserve(rows.size());
  for (const Row& row : rows) {
    std::shared_ptr<const Block>& image = images[row.block.get()];
    if (!image) image = map(*row.block);
    result.push_back({image, row.index});
  }
  return result;
}

}  // namespace saturation
