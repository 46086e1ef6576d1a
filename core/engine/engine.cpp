#include "engine/engine.hpp"

#include <unordered_map>

#include "engine/slices.hpp"

namespace saturation::core {
namespace {

/// For each row, the greatest common divisor of its terms and `divisible`.
MonomialList contents_of(Context& context, const Ring& ring, const Rows& form, const MonomialList& monomials,
                         const Word* divisible) {
  MonomialList contents = ring.list(form.size());
  context.parallel_ranges(form.size(), form.rows_per_thread(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      Word* const content = contents[i];
      ring.gcd(monomials[form.pivots[i]], divisible, content);
      if (ring.is_one(content)) continue;
      for (const Index column : form.columns_of(i)) ring.gcd(content, monomials[column], content);
    }
  });
  return contents;
}

/// For each block of the rows, which ascend, the place after the last monomial of their tails that a lead
/// divides. The supports share most of their monomials, and a search for a divisor takes many times as long
/// as a lookup.
std::unordered_map<const Block*, Index> reduced_from(Context& context, const Ring& ring,
                                                     const Polynomials& rows, const Divisors& leads) {
  std::unordered_map<const Block*, Index> starts;
  std::vector<const Polynomial*> firsts;
  std::size_t terms = 0;
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    if (starts.try_emplace(row->block.get(), row->start()).second)
      terms += firsts.emplace_back(&*row)->places();
  }
  context.charge(Cost::monomial, 3 * rows.size());
  const std::vector<Word> one = ring.one();
  LargeVector<Index> numbers(terms, context.arena());
  LargeVector<MonomialTable::Products> runs;
  Index* next = numbers.data();
  for (const Polynomial* const row : firsts)
    runs.push_back({one.data(), row->block->support[row->start()], row->places(),
                    std::exchange(next, next + row->places())});
  MonomialTable monomials(ring.words(), context.arena());
  monomials.insert_products(context, runs);
  std::vector<char> is_reducible(monomials.size());
  context.parallel_ranges(monomials.size(), light_grain / 8, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      context.check_interrupt();
      is_reducible[i] = static_cast<char>(leads.contains(monomials[i]));
    }
  });
  next = numbers.data();
  for (const Polynomial* const row : firsts) {
    Index count = row->places();
    while (count > 0 && is_reducible[next[count - 1]] == 0) --count;
    starts[row->block.get()] += count;
    next += row->places();
  }
  return starts;
}

}  // namespace

Polynomial Engine::input(MonomialList support, std::span<const Residue> values) {
  assert_that("all inputs come before the first step", [&] { return trace_ == nullptr || trace_->empty(); });
  const auto coefficients = arithmetic->row_of(next_id_++, values);
  MonomialList no_leads(support.words());
  return {std::make_shared<Block>(Block{coefficients, std::move(no_leads), std::move(support), {0}}), 0};
}

void Engine::set_minimal_polynomial(const Ring& ring, const Polynomial& input) {
  const MonomialList& support = input.block->support;
  minimal_coefficients_ = input.block->coefficients;
  minimal_exponents_.clear();
  for (std::size_t i = 0; i < support.size(); ++i)
    minimal_exponents_.push_back(ring.exponent(support[i], ring.extension().variable));
  assert_that("the minimal polynomial has the extension's degree",
              [&] { return minimal_exponents_.front() == ring.extension().degree; });
}

Polynomials Engine::minimal_polynomials(const Ring& ring, bool is_scalar) const {
  if (!ring.is_extended() || !ring.is_module()) return {};
  MonomialList support = ring.list();
  for (const Exponent exponent : minimal_exponents_)
    ring.set(support.append(), ring.extension().variable, exponent);
  const Polynomial scalar{
      std::make_shared<Block>(Block{minimal_coefficients_, ring.list(), std::move(support), {0}}), 0};
  return is_scalar ? Polynomials{scalar} : in_each_component(ring, scalar);
}

Polynomials Engine::store(Task task, MacaulayMatrix matrix, const Rows& result, const MonomialList& monomials,
                          const std::vector<Index>& labels) {
  context.charge(Cost::copy, result.dense_entries() / 2);
  std::vector<Cluster> clusters = result.clusters(labels);
  // No charge may follow, since a rival would take the next numbers.
  context.charge(Cost::block, clusters.size());
  const Index first_output = next_id_;
  Polynomials rows(result.size());
  next_id_ += clusters.size();
  const auto store_cluster = [&](const Cluster& cluster, Index id) {
    context.check_interrupt();
    const auto block = std::make_shared<Block>(
        Block{result.read(cluster, id), MonomialList(monomials.words()), select(monomials, cluster.columns),
              std::vector<Index>(cluster.rows.size())});
    for (Index i = 0; i < cluster.rows.size(); ++i) {
      rows[cluster.rows[i]] = {block, i};
      if (result.pivots.empty()) continue;
      const Index pivot = result.pivots[cluster.rows[i]];
      block->leads.push_back(monomials[pivot]);
      block->starts[i] = std::ranges::upper_bound(cluster.columns, pivot) - cluster.columns.begin();
    }
  };
  // The threads share the rows of a few large clusters, or else the clusters.
  constexpr std::size_t clusters_per_thread = 8;
  context.parallel_ranges(
      clusters.size(),
      std::max(clusters_per_thread, result.rows_per_thread() * clusters.size() / (rows.size() + 1)),
      [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) store_cluster(clusters[i], first_output + i);
      });
  if (trace_ != nullptr && !rows.empty()) {
    std::vector<Index> operands;
    for (const Coefficients* operand : matrix.operands) operands.push_back(operand->id);
    trace_->push_back({std::move(task), std::move(matrix.shape), std::move(operands),
                       static_cast<Index>(rows.size()), result.width, result.pivots, std::move(clusters),
                       first_output});
  }
  return rows;
}

Polynomials Engine::echelon(const Ring& ring, MacaulayMatrix matrix, EchelonRequest request,
                            const Word* divisible) {
  request.exact = request.exact || context.proof();
  const OwnedRows form = arithmetic->echelon_form(matrix.shape, matrix.operands, request);
  const MonomialList monomials = std::move(matrix.free_monomials);
  MonomialTable contents(ring.words());
  std::vector<Index> labels;
  if (divisible != nullptr) {
    const MonomialList each = contents_of(context, ring, *form, monomials, divisible);
    for (std::size_t i = 0; i < each.size(); ++i) labels.push_back(contents.insert(each[i]));
  }
  Polynomials rows = store(task::Echelon{}, std::move(matrix), *form, monomials, labels);
  std::vector<std::vector<std::size_t>> members(contents.size());
  for (std::size_t i = 0; i < labels.size(); ++i) members[labels[i]].push_back(i);
  for (std::size_t label = 0; label < members.size(); ++label) {
    if (ring.is_one(contents[label])) continue;
    Polynomials group;
    for (const std::size_t i : members[label]) group.push_back(rows[i]);
    group = map_monomials(ring, group, [&](const Word* monomial, Word* image) {
      ring.divide(monomial, contents[label], image);
    });
    for (std::size_t i = 0; i < group.size(); ++i) rows[members[label][i]] = group[i];
  }
  return rows;
}

Polynomials Engine::normal_forms(MacaulayMatrix matrix) {
  const OwnedRows result = arithmetic->remainders(matrix.shape, matrix.operands);
  const MonomialList monomials = std::move(matrix.free_monomials);
  return store(task::Remainders{}, std::move(matrix), *result, monomials);
}

Polynomials Engine::combinations(MacaulayMatrix matrix, Index count) {
  const OwnedRows result = arithmetic->random_remainders(matrix.shape, matrix.operands, count);
  const MonomialList monomials = std::move(matrix.free_monomials);
  const Aside aside(*this);
  return store(task::Remainders{}, std::move(matrix), *result, monomials);
}

Polynomials Engine::relations(const Ring& ring, MacaulayMatrix matrix, Index components,
                              const MonomialList& monomials) {
  task::Relations task{components, 0};
  const OwnedRows result = arithmetic->relations(
      matrix.shape, matrix.operands, components, [&](const std::vector<Index>& dependent) {
        task.dependent = dependent.size();
        std::vector<Index> minimal = minimal_generators(context, ring, select(monomials, dependent));
        for (Index& index : minimal) index = dependent[index];
        return minimal;
      });
  return store(task, std::move(matrix), *result, monomials);
}

Polynomials normal_forms(Engine& engine, const Ring& ring, const Basis& reducers,
                         const Polynomials& polynomials) {
  Reduction reduction(engine, ring, reducers);
  reduction.append_each(polynomials);
  return reduction.normal_forms();
}

Polynomials span_modulo(Engine& engine, const Ring& ring, const Basis& reducers,
                        const Polynomials& polynomials) {
  Reduction reduction(engine, ring, reducers);
  reduction.append_each(polynomials);
  return reduction.echelon({.rank_guess = polynomials.size(), .exact = reducers.elements().empty()});
}

Polynomials adopt_basis(Engine& engine, const Ring& ring, const Polynomials& basis) {
  return reduce_basis(engine, ring, span_of(engine, ring, basis));
}

Polynomials reduce_basis(Engine& engine, const Ring& ring, const Polynomials& basis) {
  Polynomials minimal = sorted_by_lead(ring, with_minimal_leads(engine.context, ring, basis));
  const Basis reducers(ring, minimal);

  const std::unordered_map<const Block*, Index> reduced =
      reduced_from(engine.context, ring, minimal, reducers.leads());
  Reduction reduction(engine, ring, reducers);
  std::vector<Polynomial*> unreduced;
  MonomialList leads = ring.list();
  const std::vector<Word> one = ring.one();
  for (auto row = minimal.rbegin(); row != minimal.rend(); ++row) {
    if (row->start() >= reduced.at(row->block.get())) continue;
    reduction.append(*row, one.data(), true);
    unreduced.push_back(&*row);
    leads.push_back(row->lead());
  }
  if (unreduced.empty()) return minimal;
  const Polynomials forms = attach_leads(ring, reduction.normal_forms(), leads);
  for (std::size_t i = 0; i < forms.size(); ++i) *unreduced[i] = forms[i];
  return minimal;
}

}  // namespace saturation::core
