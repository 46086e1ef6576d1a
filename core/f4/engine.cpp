#include "f4/engine.hpp"

#include <unordered_map>

#include "call/assertion.hpp"
#include "linalg/relations.hpp"
#include "poly/slices.hpp"

namespace saturation {
namespace {

/// For each row, the greatest common divisor of its terms and `divisible`.
MonomialList contents_of(Context& context, const Ring& ring, const ReducedRows& form,
                         const MonomialList& monomials, const Word* divisible) {
  MonomialList contents = ring.list(form.size());
  context.parallel_ranges(form.size(), form.rows_per_thread(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      Word* const content = contents[i];
      ring.gcd(monomials[form.pivots[i]], divisible, content);
      if (ring.is_one(content)) continue;
      form.for_each_entry(i, [&](Index column, Element) { ring.gcd(content, monomials[column], content); });
    }
  });
  return contents;
}

}  // namespace

Row Engine::input(MonomialList support, const std::vector<Element>& values) {
  const auto coefficients = std::make_shared<Coefficients>(next_id_++, 1, values.size());
  std::ranges::copy(values, coefficients->row(0));
  MonomialList no_leads(support.words());
  return {std::make_shared<Block>(Block{coefficients, std::move(no_leads), std::move(support), {0}}), 0};
}

void Engine::set_minimal_polynomial(const Ring& ring, const Row& input) {
  const MonomialList& support = input.block->support;
  minimal_coefficients_ = input.block->coefficients;
  minimal_exponents_.clear();
  for (std::size_t i = 0; i < support.size(); ++i)
    minimal_exponents_.push_back(ring.exponent(support[i], ring.extension().variable));
  assert_that("the minimal polynomial has the extension's degree",
              [&] { return minimal_exponents_.front() == ring.extension().degree; });
}

Rows Engine::minimal_polynomials(const Ring& ring, bool is_scalar) const {
  if (!ring.is_extended() || !ring.is_module()) return {};
  MonomialList support = ring.list();
  for (const Exponent exponent : minimal_exponents_)
    ring.set(support.append(), ring.extension().variable, exponent);
  const Row scalar{
      std::make_shared<Block>(Block{minimal_coefficients_, ring.list(), std::move(support), {0}}), 0};
  return is_scalar ? Rows{scalar} : in_each_component(ring, scalar);
}

Rows Engine::store(Step::Kind kind, MacaulayMatrix matrix, std::vector<Index> parameters,
                   const ReducedRows& result, const MonomialList& monomials, const std::vector<Index>& labels,
                   std::shared_ptr<const Program> program) {
  std::vector<Cluster> clusters = find_clusters(context, result, labels);
  // A block costs some allocations. No charge may follow, since a rival would take the next numbers.
  context.charge(500.0 * static_cast<double>(clusters.size()));
  const Index first_output = next_id_;
  Rows rows(result.size());
  for (const Cluster& cluster : clusters) {
    context.check_interrupt();
    const auto block = std::make_shared<Block>(
        Block{read_cluster(context, result, cluster, next_id_++), MonomialList(monomials.words()),
              select(monomials, cluster.columns), std::vector<Index>(cluster.rows.size())});
    for (Index i = 0; i < cluster.rows.size(); ++i) {
      rows[cluster.rows[i]] = {block, i};
      if (result.pivots.empty()) continue;
      const Index pivot = result.pivots[cluster.rows[i]];
      block->leads.push_back(monomials[pivot]);
      block->starts[i] = std::ranges::upper_bound(cluster.columns, pivot) - cluster.columns.begin();
    }
  }
  if (trace_ != nullptr && !rows.empty()) {
    std::vector<Index> operands;
    for (const Coefficients* operand : matrix.operands) operands.push_back(operand->id);
    trace_->push_back({kind, std::move(matrix.shape), std::move(operands), std::move(parameters),
                       static_cast<Index>(rows.size()), result.width, result.pivots, std::move(clusters),
                       first_output, std::move(program)});
  }
  return rows;
}

Rows Engine::echelon(const Ring& ring, MacaulayMatrix matrix, EchelonRequest request, const Word* divisible) {
  request.exact = request.exact || context.proof();
  const ReducedRows form = echelon_form(*this, matrix.shape, matrix.operands, request);
  const MonomialList monomials = std::move(matrix.free_monomials);
  MonomialTable contents(ring.words());
  std::vector<Index> labels;
  if (divisible != nullptr) {
    const MonomialList each = contents_of(context, ring, form, monomials, divisible);
    for (std::size_t i = 0; i < each.size(); ++i) labels.push_back(contents.insert(each[i]));
  }
  Rows rows = store(Step::Kind::echelon, std::move(matrix), {}, form, monomials, labels);
  std::vector<std::vector<std::size_t>> members(contents.size());
  for (std::size_t i = 0; i < labels.size(); ++i) members[labels[i]].push_back(i);
  for (std::size_t label = 0; label < members.size(); ++label) {
    if (ring.is_one(contents[label])) continue;
    Rows group;
    for (const std::size_t i : members[label]) group.push_back(rows[i]);
    group = map_monomials(ring, group, [&](const Word* monomial, Word* image) {
      ring.divide(monomial, contents[label], image);
    });
    for (std::size_t i = 0; i < group.size(); ++i) rows[members[label][i]] = group[i];
  }
  return rows;
}

Rows Engine::normal_forms(MacaulayMatrix matrix) {
  const ReducedRows result = remainders(*this, matrix.shape, matrix.operands);
  const MonomialList monomials = std::move(matrix.free_monomials);
  return store(Step::Kind::remainders, std::move(matrix), {}, result, monomials);
}

Rows Engine::combinations(MacaulayMatrix matrix, Index count) {
  const ReducedRows result = random_remainders(*this, matrix.shape, matrix.operands, count);
  const MonomialList monomials = std::move(matrix.free_monomials);
  const Aside aside(*this);
  return store(Step::Kind::remainders, std::move(matrix), {}, result, monomials);
}

Rows Engine::relations(const Ring& ring, MacaulayMatrix matrix, Index components,
                       const MonomialList& monomials) {
  const Relations relations(*this, remainders(*this, matrix.shape, matrix.operands), components);
  const std::vector<Index> dependent = relations.dependent();
  std::vector<Index> minimal = minimal_generators(context, ring, select(monomials, dependent));
  for (Index& index : minimal) index = dependent[index];
  return store(Step::Kind::relations, std::move(matrix), {components, static_cast<Index>(dependent.size())},
               relations.relations(minimal), monomials);
}

Rows normal_forms(Engine& engine, const Ring& ring, const Reducers& reducers, const Rows& rows) {
  MatrixBuilder builder(engine, ring, reducers);
  builder.add_each(rows);
  return engine.normal_forms(std::move(builder).symbolic_preprocessing());
}

Rows span_modulo(Engine& engine, const Ring& ring, const Reducers& reducers, const Rows& rows) {
  MatrixBuilder builder(engine, ring, reducers);
  builder.add_each(rows);
  return engine.echelon(ring, std::move(builder).symbolic_preprocessing(),
                        {.rank_guess = rows.size(), .exact = reducers.rows().empty()});
}

Rows adopt_basis(Engine& engine, const Ring& ring, const Rows& basis) {
  return reduce_basis(engine, ring, span_modulo(engine, ring, Reducers(ring, engine.kernels, {}), basis));
}

Rows reduce_basis(Engine& engine, const Ring& ring, const Rows& basis) {
  Rows minimal;
  for (const Index index : minimal_generators(engine.context, ring, leads_of(ring, basis)))
    minimal.push_back(basis[index]);
  minimal = sorted_by_lead(ring, minimal);
  const Reducers reducers(ring, engine.kernels, minimal);

  // The last reducible monomial of each support tells which rows of the block are reduced already.
  std::unordered_map<const Block*, Index> reduced_from;
  MatrixBuilder builder(engine, ring, reducers);
  std::vector<Row*> unreduced;
  MonomialList leads = ring.list();
  const std::vector<Word> one = ring.one();
  for (auto row = minimal.rbegin(); row != minimal.rend(); ++row) {
    engine.context.charge(300);
    const MonomialList& support = row->block->support;
    const auto [place, is_new] = reduced_from.try_emplace(row->block.get(), support.size());
    while (is_new && place->second > row->start() && !reducers.leads().contains(support[place->second - 1]))
      --place->second;
    if (row->start() >= place->second) continue;
    builder.new_target();
    builder.add(*row, one.data(), true);
    unreduced.push_back(&*row);
    leads.push_back(row->lead());
  }
  if (unreduced.empty()) return minimal;
  const Rows reduced =
      attach_leads(ring, engine.normal_forms(std::move(builder).symbolic_preprocessing()), leads);
  for (std::size_t i = 0; i < reduced.size(); ++i) *unreduced[i] = reduced[i];
  return minimal;
}

}  // namespace saturation
