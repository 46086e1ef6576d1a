#include "saturate/products.hpp"

#include "saturate/generators.hpp"

namespace saturation {
namespace {

Rows product_reducers(const Ring& ring, const Ring& extended, const Rows& basis, const Row& factor) {
  Rows rows = transfer(ring, extended, basis);
  if (!is_term(factor)) {
    rows.push_back(
        with_lead(transfer(ring, extended, {factor}).front(), extended.power(ring.variables()).data()));
  }
  return rows;
}

/// Few rows that a linear map annihilates only if it annihilates all, but for the chance that a trial allows.
Rows compressed(Engine& engine, const Ring& ring, const Reducers& none, Rows rows,
                std::size_t few = lane_step) {
  std::erase_if(rows, [](const Row& row) { return row.is_zero(); });
  if (rows.size() <= few) return rows;
  const unsigned trials = engine.context.proof() ? rows.size() : engine.trials();
  const auto is_short = [](const Row& row) { return row.block->support.size() <= 2; };
  if (rows.size() <= trials || std::ranges::all_of(rows, is_short))
    return span_modulo(engine, ring, none, rows);
  MatrixBuilder builder(engine, ring, none);
  builder.add_each(rows);
  rows = engine.combinations(std::move(builder).symbolic_preprocessing(), trials);
  std::erase_if(rows, [](const Row& row) { return row.is_zero(); });
  return rows;
}

/// The normal forms of the products with those of `by` that are terms, from one matrix.
Rows products_with_terms(Engine& engine, const Ring& ring, const Reducers& basis, const Rows& rows,
                         const Rows& by) {
  MatrixBuilder builder(engine, ring, basis);
  for (const Row& factor : by) {
    if (!is_term(factor)) continue;
    for (const Row& row : rows) {
      builder.new_target();
      builder.add(row, factor.block->support[0]);
    }
  }
  return engine.normal_forms(std::move(builder).symbolic_preprocessing());
}

}  // namespace

Row sum_of(Engine& engine, const Ring& ring, const Rows& rows) {
  const Reducers none(ring, engine.kernels, {});
  const std::vector<Word> one = ring.one();
  MatrixBuilder builder(engine, ring, none);
  builder.new_target();
  for (const Row& row : rows) builder.add(row, one.data());
  return engine.normal_forms(std::move(builder).symbolic_preprocessing()).front();
}

Multiplication::Multiplication(Engine& engine, const Ring& ring, const Rows& basis, const Row& factor)
    : engine_(engine),
      ring_(ring),
      extended_(is_term(factor) ? ring : ring.with_eliminated({0})),
      multiplier_(is_term(factor) ? ring.lcm(factor.block->support) : extended_.power(ring.variables())),
      reducers_(extended_, engine.kernels, product_reducers(ring, extended_, basis, factor)) {}

Rows Multiplication::operator()(const Rows& rows) const {
  const Rows factors = transfer(ring_, extended_, rows);
  MatrixBuilder builder(engine_, extended_, reducers_);
  for (const Row& row : factors) {
    builder.new_target();
    builder.add(row, multiplier_.data());
  }
  const Rows products = engine_.normal_forms(std::move(builder).symbolic_preprocessing());
  return ring_.words() == extended_.words() ? products : transfer(extended_, ring_, products);
}

bool products_reduce_to_zero(Engine& engine, const Ring& ring, const Rows& basis, const Rows& rows,
                             const Rows& by) {
  const Engine::Aside aside(engine);
  const Reducers none(ring, engine.kernels, {});
  const Rows left = compressed(engine, ring, none, rows);
  // Each factor takes a matrix of its own, while rows share one.
  const Rows factors = normal_forms(engine, ring, none, compressed(engine, ring, none, by, 1));
  return std::ranges::all_of(factors, [&](const Row& factor) {
    return std::ranges::all_of(Multiplication(engine, ring, basis, factor)(left), &Row::is_zero);
  });
}

std::optional<std::uint64_t> annihilating_power_within(Engine& engine, const Ring& ring, const Rows& basis,
                                                       const Rows& larger, const Rows& by, double budget) {
  const Engine::Aside aside(engine);
  const double limit = engine.context.work() + budget;
  const Reducers none(ring, engine.kernels, {});
  const Reducers reducers(ring, engine.kernels, basis);
  Rows left = normal_forms(engine, ring, reducers, compressed(engine, ring, none, larger));
  std::vector<Multiplication> multiplications;
  for (const Row& generator : by) {
    if (!is_term(generator)) multiplications.emplace_back(engine, ring, basis, generator);
  }
  for (std::uint64_t power = 0; engine.context.work() <= limit; ++power) {
    left = compressed(engine, ring, none, left);
    if (left.empty()) return power;
    Rows products =
        multiplications.size() < by.size() ? products_with_terms(engine, ring, reducers, left, by) : Rows{};
    for (const Multiplication& multiply : multiplications)
      products = concatenated(std::move(products), multiply(left));
    left = std::move(products);
  }
  return std::nullopt;
}

std::uint64_t annihilating_power(Engine& engine, const Ring& ring, const Rows& basis, const Rows& larger,
                                 const Rows& by) {
  return *annihilating_power_within(engine, ring, basis, larger, by, std::numeric_limits<double>::infinity());
}

}  // namespace saturation
