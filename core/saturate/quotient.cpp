#include "saturate/quotient.hpp"

#include "call/budget.hpp"
#include "f4/f4.hpp"
#include "saturate/products.hpp"
#include "saturate/proofs.hpp"

namespace saturation {
namespace {

/// A linear map from the ideal of a minimal Groebner basis to some copies of the quotient by I.
struct Map {
  const Rows& sources;
  std::vector<Rows> images;  ///< For each copy, the normal form of each source's image.
  Degree degree;
  bool is_from_scalars = false;  ///< Whether the sources are polynomials although the images are vectors.
};

/// The free module in which the graph of a map lies. New variables name its components: one for the source,
/// one for the copies, and for several copies two more that tell them apart. Any copy is larger than the
/// source.
class Graph {
 public:
  Graph(const Ring& ring, const Map& map)
      : ring_(ring), copies_(map.images.size()), module_(free_module(ring, map)) {}

  [[nodiscard]] const Ring& module() const { return module_; }
  /// The rows that lie in the source, as those of the ring. `work` is the module, homogenised or not.
  [[nodiscard]] Rows kernel_among(const Ring& work, Rows rows) const {
    std::erase_if(rows, [&](const Row& row) { return module_.exponent(row.lead(), ring_.variables()) != 0; });
    return transfer(work, ring_, rows);
  }

  [[nodiscard]] std::vector<Index> components() const {
    std::vector<Index> variables;
    for (Index variable = ring_.variables(); variable < module_.variables(); ++variable)
      variables.push_back(variable);
    return variables;
  }
  [[nodiscard]] Rows in_source(const Rows& rows) const {
    return placed(rows, module_.power(ring_.variables() + 1));
  }
  [[nodiscard]] Rows in_copy(const Rows& rows, std::size_t copy) const {
    std::vector<Word> unit = module_.power(ring_.variables());
    if (copies_ > 1) {
      module_.set(unit.data(), ring_.variables() + 2, copy);
      module_.set(unit.data(), ring_.variables() + 3, copies_ - 1 - copy);
    }
    return placed(rows, unit);
  }

  [[nodiscard]] Rows in_each_copy(const Rows& rows) const {
    Rows all;
    for (std::size_t copy = 0; copy < copies_; ++copy)
      all = concatenated(std::move(all), in_copy(rows, copy));
    return all;
  }

 private:
  static Ring free_module(const Ring& ring, const Map& map) {
    Ring module = ring.with_eliminated({0, map.degree});
    if (map.images.size() == 1) return module;
    Ordering ordering = module.ordering();
    ordering.forms.push_back({{static_cast<Index>(module.variables()), 1}});
    Weights weights = module.weights();
    weights.resize(weights.size() + 2);
    return ring.reordered(std::move(ordering), std::move(weights));
  }
  [[nodiscard]] Rows placed(const Rows& rows, const std::vector<Word>& unit) const {
    return multiplied(module_, transfer(ring_, module_, rows), unit.data());
  }

  const Ring& ring_;
  std::size_t copies_;
  Ring module_;
};

bool all_zero(const Rows& rows) {
  return std::ranges::all_of(rows, &Row::is_zero);
}

/// The pairs of a source and its images, modulo `known`.
Rows graph_generators(Engine& engine, const Graph& graph, const Map& map, const Reducers& known) {
  std::vector<Rows> parts{graph.in_source(map.sources)};
  for (std::size_t copy = 0; copy < map.images.size(); ++copy)
    parts.push_back(graph.in_copy(map.images[copy], copy));
  MatrixBuilder builder(engine, graph.module(), known);
  for (std::size_t i = 0; i < map.sources.size(); ++i) {
    builder.new_target();
    for (const Rows& part : parts) builder.add(part[i], graph.module().one().data());
  }
  return engine.normal_forms(std::move(builder).symbolic_preprocessing());
}

/// The elements (0, b) of the graph give the kernel. The ideal of `inside`, a minimal basis, is known to lie
/// in it.
Rows kernel(Engine& engine, const Ring& ring, const Rows& basis, const Map& map, const Rows& inside,
            Completion completion) {
  if (std::ranges::all_of(map.images, all_zero)) return map.sources;
  const Graph graph(ring, map);
  const Ring& module = graph.module();
  const Rows relations = graph.in_each_copy(basis);
  const Reducers known(module, engine.kernels, concatenated(relations, graph.in_source(inside)));
  const Rows generators =
      concatenated(graph_generators(engine, graph, map, known),
                   graph.in_source(engine.minimal_polynomials(ring, map.is_from_scalars)));

  const bool is_driven = completion == Completion::hilbert_driven;
  const Ring work = is_driven ? module.homogenised() : module;
  F4 f4(engine, work, {.invertible = {}, .components = graph.components(), .uses_sugar = !is_driven});
  f4.adopt(is_driven ? homogenise(module, work, known.rows()) : known.rows());
  f4.add_generators(is_driven ? homogenise(module, work, generators) : generators);
  if (is_driven) {
    // If the source were the largest component, the sources and the relations would be a Groebner basis.
    const HilbertSeries series(engine.context, module,
                               leads_of(module, concatenated(relations, graph.in_source(map.sources))),
                               graph.components());
    if (series.numerator()) f4.complete_towards(*series.numerator());
  }
  f4.complete();
  return reduce_basis(engine, ring, graph.kernel_among(work, f4.basis().rows()));
}

/// Runs F4 on the graph until its kernel has elements beyond the generators' ideal. If they make that ideal
/// saturated, it is the colon, and the graph need not be completed.
std::optional<Rows> first_kernel_if_saturated(Engine& engine, const Ring& ring, const Rows& generators,
                                              const Rows& by, const Graph& graph, F4& f4, double patience) {
  const double start = engine.context.work();
  F4 ideal(engine, ring);
  ideal.add_generators(generators);
  for (Rows beyond; beyond.empty(); ideal.insert(beyond)) {
    if (f4.is_complete()) return std::nullopt;
    const Rows found = graph.kernel_among(graph.module(), f4.step());
    const Context::Silence silence(engine.context);
    for (const Degree top = degree(ring, found); ideal.next_degree() <= top;) ideal.step();
    beyond = span_modulo(engine, ring, ideal.basis(), found);
  }
  Rows gained;
  const auto is_saturated = [&] {
    while (!ideal.is_complete()) gained = concatenated(ideal.step(), gained);
    return prove_saturated(engine, ring, ideal.basis(), by).proof.has_value();
  };
  if (within_budget(engine.context.meter(), patience * (engine.context.work() - start), is_saturated) !=
      true) {
    // These lie in the kernel, and spare the graph the steps that would find them again.
    gained = graph.in_source(gained);
    std::erase_if(gained, [&](const Row& row) { return f4.basis().leads().contains(row.lead()); });
    f4.insert(gained);
    return std::nullopt;
  }
  engine.context.report("the colon is saturated");
  return ideal.reduced_basis();
}

Map multiplication(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by, const Rows& sources) {
  Map map{sources, {}, degree(ring, by)};
  for (const Row& generator : by)
    map.images.push_back(Multiplication(engine, ring, basis, generator)(sources));
  return map;
}

}  // namespace

Rows quotient(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by, Completion completion,
              bool are_vectors) {
  Rows result = are_vectors ? Rows{unit_row(ring)} : unit_rows(ring);
  for (const Row& generator : by) {
    Map map = multiplication(engine, ring, basis, {generator}, result);
    map.is_from_scalars = are_vectors;
    result = kernel(engine, ring, basis, map, are_vectors ? Rows{} : basis, completion);
  }
  return result;
}

Rows quotient_at_once(Engine& engine, const Ring& ring, const Rows& basis, const Rows& by,
                      Completion completion) {
  const Rows units = unit_rows(ring);
  return kernel(engine, ring, basis, multiplication(engine, ring, basis, by, units), basis, completion);
}

Rows quotient_of_generators(Engine& engine, const Ring& ring, const Rows& generators, const Rows& by,
                            double patience) {
  const Rows units = unit_rows(ring);
  const Map map = multiplication(engine, ring, {}, by, units);
  const Graph graph(ring, map);
  // The kernel goes first in each degree, since its new elements shorten the source part of all other rows.
  F4 f4(engine, graph.module(),
        {.invertible = {},
         .components = graph.components(),
         .uses_sugar = true,
         .delayed = graph.components().front()});
  f4.add_generators(graph_generators(engine, graph, map, Reducers(graph.module(), engine.kernels, {})));
  f4.add_generators(concatenated(graph.in_each_copy(generators), graph.in_source(generators)));
  if (patience > 0) {
    if (std::optional<Rows> basis =
            first_kernel_if_saturated(engine, ring, generators, by, graph, f4, patience))
      return std::move(*basis);
  }
  f4.complete();
  return reduce_basis(engine, ring, graph.kernel_among(graph.module(), f4.basis().rows()));
}

Rows intersection(Engine& engine, const Ring& ring, const Rows& basis, const Rows& other_basis,
                  Completion completion) {
  if (all_zero(normal_forms(engine, ring, Reducers(ring, engine.kernels, other_basis), basis))) return basis;
  const Rows images = normal_forms(engine, ring, Reducers(ring, engine.kernels, basis), other_basis);
  return kernel(engine, ring, basis, {other_basis, {images}, 0}, {}, completion);
}

}  // namespace saturation
