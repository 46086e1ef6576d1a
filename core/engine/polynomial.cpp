#include "engine/polynomial.hpp"

#include <map>
#include <unordered_map>

#include "call/context.hpp"
#include "engine/map_blocks.hpp"
#include "monomials/divisors.hpp"

namespace saturation::core {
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

Degree degree(const Ring& ring, const Polynomial& polynomial) {
  Degree largest = -1;
  polynomial.for_each_monomial(
      [&](const Word* monomial) { largest = std::max(largest, ring.degree(monomial)); });
  return largest;
}

std::vector<Degree> degrees(const Ring& ring, const Polynomials& polynomials) {
  std::unordered_map<const Block*, std::vector<Index>> by_degree;
  std::vector<Degree> result;
  result.reserve(polynomials.size());
  for (const Polynomial& polynomial : polynomials) {
    const Block& block = *polynomial.block;
    if (block.starts.size() == 1) {
      result.push_back(degree(ring, polynomial));
      continue;
    }
    std::vector<Index>& order = by_degree[&block];
    if (order.empty()) {
      std::vector<Degree> own(block.support.size());
      for (Index j = 0; j < own.size(); ++j) own[order.emplace_back(j)] = ring.degree(block.support[j]);
      std::ranges::stable_sort(order, std::greater(), [&](Index j) { return own[j]; });
    }
    const auto top = std::ranges::find_if(order, [&](Index j) { return polynomial.has_term(j); });
    result.push_back(std::max(top == order.end() ? -1 : ring.degree(block.support[*top]),
                              polynomial.has_lead() ? ring.degree(polynomial.lead()) : -1));
  }
  return result;
}

Degree degree(const Ring& ring, const Polynomials& polynomials) {
  return polynomials.empty() ? -1 : std::ranges::max(degrees(ring, polynomials));
}

bool is_homogeneous(const Ring& ring, const Polynomials& polynomials) {
  return std::ranges::all_of(polynomials, [&](const Polynomial& polynomial) {
    Degree seen = -1;
    bool equal = true;
    polynomial.for_each_monomial([&](const Word* monomial) {
      if (!equal) return;
      const Degree here = ring.degree(monomial);
      equal = seen < 0 || seen == here;
      seen = here;
    });
    return equal;
  });
}

bool is_unit_ideal(const Ring& ring, const Polynomials& basis) {
  return std::ranges::any_of(basis,
                             [&](const Polynomial& polynomial) { return ring.is_one(polynomial.lead()); });
}

MonomialList leads_of(const Ring& ring, const Polynomials& polynomials) {
  assert_that("the polynomials have leads", [&] { return have_leads(polynomials); });
  MonomialList leads = ring.list(polynomials.size());
  for (std::size_t i = 0; i < polynomials.size(); ++i)
    std::copy_n(polynomials[i].lead(), ring.words(), leads[i]);
  return leads;
}

Polynomials concatenated(Polynomials first, const Polynomials& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Polynomials sorted_by_lead(const Ring& ring, const Polynomials& polynomials) {
  const std::vector<Index> order = ring.descending(leads_of(ring, polynomials));
  Polynomials sorted;
  for (auto index = order.rbegin(); index != order.rend(); ++index) sorted.push_back(polynomials[*index]);
  return sorted;
}

Polynomials with_minimal_leads(Context& context, const Ring& ring, const Polynomials& polynomials) {
  Polynomials minimal;
  for (const Index index : minimal_generators(context, ring, leads_of(ring, polynomials)))
    minimal.push_back(polynomials[index]);
  return minimal;
}

bool has_minimal_leads(const Ring& ring, const Polynomials& polynomials) {
  const Options options;
  Context unmetered(options);
  return with_minimal_leads(unmetered, ring, polynomials).size() == polynomials.size();
}

Polynomials up_to_degree(const Ring& ring, Polynomials polynomials, Degree bound) {
  std::erase_if(polynomials,
                [&](const Polynomial& polynomial) { return ring.degree(polynomial.lead()) > bound; });
  return polynomials;
}

Polynomial from_monomial(const Ring& ring, const Word* monomial) {
  Block block{std::make_shared<Coefficients>(no_index, 1, 0), ring.list(), ring.list(), {0}};
  block.leads.push_back(monomial);
  return {std::make_shared<Block>(std::move(block)), 0};
}

Polynomials in_each_component(const Ring& ring, const Polynomial& polynomial) {
  if (!ring.is_module()) return {polynomial};
  const MonomialList units = ring.units();
  Polynomials polynomials;
  for (std::size_t i = 0; i < units.size(); ++i)
    polynomials.push_back(multiplied(ring, {polynomial}, units[i]).front());
  return polynomials;
}

Polynomial with_lead(const Polynomial& polynomial, const Word* lead) {
  assert_that("the polynomial has no lead yet", [&] { return !polynomial.has_lead(); });
  Block block = *polynomial.block;
  while (block.leads.size() < block.starts.size()) block.leads.push_back(lead);
  return {std::make_shared<Block>(std::move(block)), polynomial.index};
}

Polynomials map_monomials(const Ring& target, const Polynomials& polynomials,
                          const std::function<void(const Word*, Word*)>& map) {
  return map_blocks(polynomials, [&](const Block& block) { return map_block(target, block, map); });
}

Polynomials transfer(const Ring& source, const Ring& target, const Polynomials& polynomials) {
  if (source.words() == target.words() && source.variables() <= target.variables()) return polynomials;
  const std::size_t words = std::min(source.words(), target.words());
  return map_monomials(target, polynomials, [&](const Word* monomial, Word* image) {
    std::copy_n(monomial, words, image);
    const std::size_t end = std::min(source.variables(), words * 64 / target.bits());
    for (std::size_t variable = target.variables(); variable < end; ++variable)
      target.set(image, variable, 0);
  });
}

Polynomials repacked(const Ring& source, const Ring& target, const Polynomials& polynomials) {
  assert_that("the rings have the same variables", [&] { return source.variables() == target.variables(); });
  if (source.bits() == target.bits()) return polynomials;
  return map_monomials(target, polynomials,
                       [&](const Word* monomial, Word* image) { target.repack(source, monomial, image); });
}

Polynomials multiplied(const Ring& ring, const Polynomials& polynomials, const Word* monomial) {
  return map_monomials(ring, polynomials,
                       [&](const Word* factor, Word* image) { ring.multiply(factor, monomial, image); });
}

Polynomials top_forms(const Ring& ring, const Polynomials& polynomials) {
  assert_that("top forms need leads in a graded ring",
              [&] { return have_leads(polynomials) && ring.is_graded(); });
  std::map<std::pair<const Block*, Degree>, std::shared_ptr<Block>> images;
  Polynomials result;
  for (const Polynomial& polynomial : polynomials) {
    const Degree top = ring.degree(polynomial.lead());
    std::shared_ptr<Block>& image = images[{polynomial.block.get(), top}];
    if (!image) {
      const Block& block = *polynomial.block;
      image = std::make_shared<Block>(Block{block.coefficients, block.leads, ring.list(), block.starts});
      for (std::size_t j = 0;
           j < block.support.size() && (j < polynomial.start() || ring.degree(block.support[j]) == top);
           ++j) {
        image->support.push_back(block.support[j]);
      }
    }
    result.push_back({image, polynomial.index});
  }
  return result;
}

Polynomials homogenise(const Ring& ring, const Ring& target, const Polynomials& polynomials) {
  assert_that("the target has one more variable, of weight 1",
              [&] { return target.variables() == ring.variables() + 1 && target.weights().back() == 1; });
  // Polynomials of one block and one degree share their image. A monomial above that degree has coefficient
  // zero in them, so any image serves for it; it stays unchanged and keeps its place above the others.
  std::map<std::pair<const Block*, Degree>, std::shared_ptr<const Block>> images;
  const std::vector<Degree> totals = degrees(ring, polynomials);
  Polynomials result;
  for (const Polynomial& polynomial : polynomials) {
    const Degree total = totals[result.size()];
    std::shared_ptr<const Block>& image = images[{polynomial.block.get(), total}];
    if (!image) {
      image = map_block(target, *polynomial.block, [&](const Word* monomial, Word* padded) {
        std::copy_n(monomial, ring.words(), padded);
        target.set(padded, ring.variables(), std::max<Degree>(total - ring.degree(monomial), 0));
      });
    }
    result.push_back({image, polynomial.index});
  }
  return result;
}

}  // namespace saturation::core
