#include "poly/slices.hpp"

#include <unordered_map>

#include "poly/map_blocks.hpp"

namespace saturation {
namespace {

std::shared_ptr<const Block> slice(const Block& block, const std::function<bool(const Word*)>& is_selected) {
  Block part{block.coefficients, block.leads, MonomialList(block.support.words()), block.starts};
  Index begin = 0;
  while (begin < block.support.size() && !is_selected(block.support[begin])) ++begin;
  if (begin == block.support.size()) begin = 0;
  for (Index j = 0; j < block.support.size() && (j < begin || is_selected(block.support[j])); ++j)
    part.support.push_back(block.support[j]);
  for (Index& start : part.starts) start = std::clamp<Index>(start, begin, part.support.size());
  return std::make_shared<Block>(std::move(part));
}

}  // namespace

Rows slices(const Rows& rows, const std::function<bool(const Word*)>& is_selected) {
  return map_blocks(rows, [&](const Block& block) { return slice(block, is_selected); });
}

Rows attach_leads(const Ring& ring, Rows rows, const MonomialList& leads) {
  std::unordered_map<const Block*, std::shared_ptr<Block>> blocks;
  const Rows originals = rows;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::shared_ptr<Block>& block = blocks[rows[i].block.get()];
    if (!block) block = std::make_shared<Block>(*rows[i].block);
    block->starts[rows[i].index] = ring.first_below(block->support, leads[i]);
    block->leads.push_back(leads[i]);
    rows[i].block = block;
  }
  return rows;
}

}  // namespace saturation
