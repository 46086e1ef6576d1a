#include "engine/slices.hpp"

#include <unordered_map>

#include "engine/map_blocks.hpp"

namespace saturation::core {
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

Polynomials slices(const Polynomials& polynomials, const std::function<bool(const Word*)>& is_selected) {
  return map_blocks(polynomials, [&](const Block& block) { return slice(block, is_selected); });
}

Polynomials attach_leads(const Ring& ring, Polynomials polynomials, const MonomialList& leads) {
  assert_that("there is a lead for each polynomial that lacks one",
              [&] { return lack_leads(polynomials) && leads.size() == polynomials.size(); });
  std::unordered_map<const Block*, std::shared_ptr<Block>> blocks;
  const Polynomials originals = polynomials;
  for (std::size_t i = 0; i < polynomials.size(); ++i) {
    std::shared_ptr<Block>& block = blocks[polynomials[i].block.get()];
    if (!block) block = std::make_shared<Block>(*polynomials[i].block);
    block->starts[polynomials[i].index] = ring.first_below(block->support, leads[i]);
    block->leads.push_back(leads[i]);
    polynomials[i].block = block;
  }
  return polynomials;
}

}  // namespace saturation::core
