#include "poly/block.hpp"

#include <map>
#include <unordered_map>

#include "poly/map_blocks.hpp"

namespace saturation {
namespace {

template <class Map>
std::shared_ptr<const Block> map_block(const Ring& target, const Block& block, const Map& map) {
  const auto map_list = [&](const MonomialList& list) {
    MonomialList images = target.list(list.size());
    for (std::size_t i = 0; i < list.size(); ++i) map(list[i], images[i]);
    return images;
  };
  return std::make_shared<Block>(
      Block{block.coefficients, map_list(block.leads), map_list(block.support), block.starts});
}

}  // namespace

Degree degree(const Ring& ring, const Row& row) {
  Degree largest = -1;
  row.for_each_term(
      [&](const Word* monomial, Element) { largest = std::max(largest, ring.degree(monomial)); });
  return largest;
}

std::vector<Degree> degrees(const Ring& ring, const Rows& rows) {
  std::unordered_map<const Block*, std::vector<Index>> by_degree;
  std::vector<Degree> result;
  result.reserve(rows.size());
  for (const Row& row : rows) {
    const Block& block = *row.block;
    if (block.starts.size() == 1) {
      result.push_back(degree(ring, row));
      continue;
    }
    std::vector<Index>& order = by_degree[&block];
    if (order.empty()) {
      std::vector<Degree> own(block.support.size());
      for (Index j = 0; j < own.size(); ++j) own[order.emplace_back(j)] = ring.degree(block.support[j]);
      std::ranges::stable_sort(order, std::greater(), [&](Index j) { return own[j]; });
    }
    const Element* const values = block.coefficients->row(row.index);
    const auto top = std::ranges::find_if(order, [&](Index j) { return j >= row.start() && values[j] != 0; });
    result.push_back(std::max(top == order.end() ? -1 : ring.degree(block.support[*top]),
                              row.has_lead() ? ring.degree(row.lead()) : -1));
  }
  return result;
}

Degree degree(const Ring& ring, const Rows& rows) {
  return rows.empty() ? -1 : std::ranges::max(degrees(ring, rows));
}

bool is_homogeneous(const Ring& ring, const Rows& rows) {
  return std::ranges::all_of(rows, [&](const Row& row) {
    Degree seen = -1;
    bool equal = true;
    row.for_each_term([&](const Word* monomial, Element) {
      if (!equal) return;
      const Degree here = ring.degree(monomial);
      equal = seen < 0 || seen == here;
      seen = here;
    });
    return equal;
  });
}

bool is_unit_ideal(const Ring& ring, const Rows& basis) {
  return std::ranges::any_of(basis, [&](const Row& row) { return ring.is_one(row.lead()); });
}

MonomialList leads_of(const Ring& ring, const Rows& rows) {
  MonomialList leads = ring.list(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) std::copy_n(rows[i].lead(), ring.words(), leads[i]);
  return leads;
}

Rows concatenated(Rows first, const Rows& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Rows sorted_by_lead(const Ring& ring, const Rows& rows) {
  const std::vector<Index> order = ring.descending(leads_of(ring, rows));
  Rows sorted;
  for (auto index = order.rbegin(); index != order.rend(); ++index) sorted.push_back(rows[*index]);
  return sorted;
}

Rows up_to_degree(const Ring& ring, Rows rows, Degree bound) {
  std::erase_if(rows, [&](const Row& row) { return ring.degree(row.lead()) > bound; });
  return rows;
}

Row monomial_row(const Ring& ring, const Word* monomial) {
  Block block{std::make_shared<Coefficients>(no_index, 1, 0), ring.list(), ring.list(), {0}};
  block.leads.push_back(monomial);
  return {std::make_shared<Block>(std::move(block)), 0};
}

Rows in_each_component(const Ring& ring, const Row& row) {
  if (!ring.is_module()) return {row};
  const MonomialList units = ring.units();
  Rows rows;
  for (std::size_t i = 0; i < units.size(); ++i) rows.push_back(multiplied(ring, {row}, units[i]).front());
  return rows;
}

Row with_lead(const Row& row, const Word* lead) {
  Block block = *row.block;
  while (block.leads.size() < block.starts.size()) block.leads.push_back(lead);
  return {std::make_shared<Block>(std::move(block)), row.index};
}

Rows map_monomials(const Ring& target, const Rows& rows, const std::function<void(const Word*, Word*)>& map) {
  return map_blocks(rows, [&](const Block& block) { return map_block(target, block, map); });
}

Rows transfer(const Ring& source, const Ring& target, const Rows& rows) {
  if (source.words() == target.words() && source.variables() <= target.variables()) return rows;
  const std::size_t words = std::min(source.words(), target.words());
  return map_monomials(target, rows, [&](const Word* monomial, Word* image) {
    std::copy_n(monomial, words, image);
    const std::size_t end = std::min(source.variables(), words * 64 / target.bits());
    for (std::size_t variable = target.variables(); variable < end; ++variable)
      target.set(image, variable, 0);
  });
}

Rows repacked(const Ring& source, const Ring& target, const Rows& rows) {
  if (source.bits() == target.bits()) return rows;
  return map_monomials(target, rows,
                       [&](const Word* monomial, Word* image) { target.repack(source, monomial, image); });
}

Rows multiplied(const Ring& ring, const Rows& rows, const Word* monomial) {
  return map_monomials(ring, rows,
                       [&](const Word* factor, Word* image) { ring.multiply(factor, monomial, image); });
}

Rows top_forms(const Ring& ring, const Rows& rows) {
  std::map<std::pair<const Block*, Degree>, std::shared_ptr<Block>> images;
  Rows result;
  for (const Row& row : rows) {
    const Degree top = ring.degree(row.lead());
    std::shared_ptr<Block>& image = images[{row.block.get(), top}];
    if (!image) {
      const Block& block = *row.block;
      image = std::make_shared<Block>(Block{block.coefficients, block.leads, ring.list(), block.starts});
      for (std::size_t j = 0;
           j < block.support.size() && (j < row.start() || ring.degree(block.support[j]) == top); ++j) {
        image->support.push_back(block.support[j]);
      }
    }
    result.push_back({image, row.index});
  }
  return result;
}

Rows homogenise(const Ring& ring, const Ring& target, const Rows& rows) {
  // Rows of one block and one degree share their image. A monomial above that degree has coefficient zero in
  // them, so any image serves for it; it stays unchanged and keeps its place above the others.
  std::map<std::pair<const Block*, Degree>, std::shared_ptr<const Block>> images;
  const std::vector<Degree> totals = degrees(ring, rows);
  Rows result;
  for (const Row& row : rows) {
    const Degree total = totals[result.size()];
    std::shared_ptr<const Block>& image = images[{row.block.get(), total}];
    if (!image) {
      image = map_block(target, *row.block, [&](const Word* monomial, Word* padded) {
        std::copy_n(monomial, ring.words(), padded);
        target.set(padded, ring.variables(), std::max<Degree>(total - ring.degree(monomial), 0));
      });
    }
    result.push_back({image, row.index});
  }
  return result;
}

}  // namespace saturation
